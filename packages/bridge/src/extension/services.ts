// Each extension gets its own `vscode` object, whose functions pass their calls on to services that all share.
// Those functions cannot be replaced, and the services are only in their closures, which the inspector can read.
import { type Runtime, Session } from 'node:inspector';

const slot = 'extest-ui.service';

/** The one object that `fn` closes over, or is bound to, which has all these members. */
export function serviceBehind<Service extends object>(
  fn: unknown,
  members: readonly (keyof Service & string)[],
): Service {
  const session = new Session();
  // A session on its own thread answers before `post` returns.
  const post = <Result>(method: string, parameters: object): Result => {
    let result: unknown;
    session.post(method, parameters, (_error, given) => (result = given));
    return (result ?? {}) as Result;
  };
  const inside = (objectId: string | undefined): Partial<Runtime.GetPropertiesReturnType> =>
    post('Runtime.getProperties', { objectId, ownProperties: true });
  const objectsIn = (objectId: string | undefined): string[] =>
    (inside(objectId).result ?? []).flatMap(({ value }) => (value?.type === 'object' && value.objectId) || []);

  const found = new Set<object>();
  const offer = (value: object): unknown => members.every((name) => name in value) && found.add(value);
  const handle = `globalThis[Symbol.for('${slot}')]`;
  Reflect.set(globalThis, Symbol.for(slot), { fn, offer });
  session.connect();
  try {
    const { result } = post<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression: `${handle}.fn` });
    const { internalProperties = [] } = inside(result.objectId);
    const hidden = (wanted: string): string | undefined =>
      internalProperties.find(({ name }) => name === wanted)?.value?.objectId;
    const functionDeclaration = `function () { ${handle}.offer(this); }`;
    const offerAll = (objectIds: string[]): void => {
      for (const objectId of objectIds) post('Runtime.callFunctionOn', { objectId, functionDeclaration, silent: true });
    };
    const receiver = hidden('[[BoundThis]]');
    if (receiver) offerAll([receiver]);
    for (const scope of objectsIn(hidden('[[Scopes]]'))) if (found.size === 0) offerAll(objectsIn(scope));
    // The order of a closure's variables differs from run to run, so taking the first of several would be a gamble.
    if (found.size === 1) return [...found][0] as Service;
    throw new Error(`This version of VS Code has ${found.size} services with ${members.join(' and ')}, not one.`);
  } finally {
    session.disconnect();
    Reflect.deleteProperty(globalThis, Symbol.for(slot));
  }
}
