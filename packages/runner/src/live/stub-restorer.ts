import { syncBuiltinESMExports } from 'node:module';
import { trackFileChanges } from '../file-changes';

/** The network modules and `fetch` are not restored: a library such as nock patches them only once, as it loads. */
const builtIns = [
  'assert',
  'assert/strict',
  'child_process',
  'crypto',
  'fs',
  'fs/promises',
  'os',
  'path',
  'timers',
  'util',
];

/**
 * Saves the functions that a test may replace with stubs, so that a stub left in place cannot make a later run pass.
 * `restore` does not remove properties that a test has added.
 */
export class StubRestorer {
  readonly #functions: [owner: object, name: string, descriptor: PropertyDescriptor][];

  /** @param exports this package's exports, whose classes can be stubbed too */
  constructor(exports: Record<string, unknown>) {
    trackFileChanges(); // First, so that its wrappers of `fs` are saved as the originals.
    const classes = Object.values(exports).flatMap((value) =>
      typeof value === 'function' ? [value, value.prototype as object] : [],
    );
    const owners = [
      globalThis,
      console,
      Date,
      Math,
      JSON,
      ...builtIns.map((name) => module.require(`node:${name}`) as object),
      ...classes,
    ];
    this.#functions = owners.filter(Boolean).flatMap((owner) =>
      Object.entries(Object.getOwnPropertyDescriptors(owner))
        .filter(([name, { value }]) => typeof value === 'function' && name !== 'fetch')
        .map(([name, descriptor]): [object, string, PropertyDescriptor] => [owner, name, descriptor]),
    );
  }

  restore(): void {
    for (const [owner, name, descriptor] of this.#functions)
      if (Object.getOwnPropertyDescriptor(owner, name)?.value !== descriptor.value)
        Reflect.defineProperty(owner, name, descriptor);
    syncBuiltinESMExports();
  }
}
