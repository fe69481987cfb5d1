import { checkUserFile, SetupError } from '@extest-ui/setup';

/** A large config is costly: Mocha makes an option of each path in an object, and copies its lists for each entry. */
const limits = { depth: 100, values: 10_000 };

/** Throws as soon as a limit is passed. YAML's aliases let a small file expand to billions of values, or a cycle. */
function checkValues(config: unknown, file: string): void {
  let count = 0;
  const visit = (value: unknown, depth: number): void => {
    if (++count > limits.values)
      throw new SetupError(`The Mocha config in ${file} has more than ${limits.values} values.`);
    if (depth > limits.depth)
      throw new SetupError(`The Mocha config in ${file} is nested more than ${limits.depth} deep.`);
    // A JavaScript config may give its reporter an instance of a class, which Mocha does not expand.
    const isData =
      Array.isArray(value) || (value instanceof Object && Object.getPrototypeOf(value) === Object.prototype);
    if (isData) for (const inner of Object.values(value)) visit(inner, depth + 1);
  };
  visit(config, 0);
}

/** Guards Mocha's loader, which has no limits: it waits on a pipe for ever, and expands whatever it is given. */
export function loadWithinLimits<Config>(file: string | undefined, load: () => Config | undefined): Partial<Config> {
  if (!file) return {};
  checkUserFile(file, 'Mocha config');
  const config = load() ?? {};
  checkValues(config, file);
  return config;
}
