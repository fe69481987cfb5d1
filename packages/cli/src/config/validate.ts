import { linesOf, SetupError } from '@extest-ui/setup';
import Ajv, { type ErrorObject, type ValidateFunction } from 'ajv';
import leven from 'leven';
import { sections } from './keys';
import { configSchema } from './schema';

/**
 * Keeps a huge list from stalling a run: Ajv allocates an error for each invalid entry, and valid ones are looked up on
 * disk.
 */
const entryLimit = 10_000;
const problemsShown = 20;
const longestKeyShown = 80;

interface Problem {
  at: (string | number)[];
  problem: string;
}

const typeNames: Record<string, string> = {
  string: 'a text',
  boolean: 'true or false',
  integer: 'a whole number, from 1',
  number: 'a number, from 0',
  array: 'a list',
  object: 'an object',
};

function shortened(key: string): string {
  return key.length > longestKeyShown ? `${key.slice(0, longestKeyShown)}...` : key;
}

function nameOf(at: Problem['at']): string {
  return at.length > 0 ? `"${shortened(at.join('.'))}"` : 'the config';
}

function unknownKey(key: string, section: string | undefined): string {
  const known = Object.keys(section ? sections[section as keyof typeof sections] : configSchema.properties);
  const home = Object.entries(sections).find(([, keys]) => Object.hasOwn(keys, key))?.[0];
  const distance = (candidate: string): number => leven(candidate.toLowerCase(), key.toLowerCase());
  const nearest = known.toSorted((first, second) => distance(first) - distance(second))[0];
  return `unknown key "${key}"${section ? ` in "${section}"` : ''}. ${home ? `It belongs in "${home}".` : `Did you mean "${nearest}"?`}`;
}

function describe({ keyword, instancePath, params, parentSchema }: ErrorObject): Problem {
  const at = instancePath
    .split('/')
    .slice(1)
    .map((segment) => (/^\d+$/.test(segment) ? Number(segment) : segment));
  const { additionalProperty, allowedValues } = params as {
    additionalProperty: string;
    allowedValues: unknown[];
  };
  if (keyword === 'additionalProperties')
    return {
      at: [...at, additionalProperty],
      problem: unknownKey(shortened(additionalProperty), at[0] as string | undefined),
    };
  const wanted =
    keyword === 'enum'
      ? allowedValues.map((value) => JSON.stringify(value))
      : parentSchema?.maximum === 1
        ? ['a number from 0 to 1']
        : [parentSchema?.type as string | string[]].flat().map((name) => typeNames[name]);
  return { at, problem: `${nameOf(at)} has to be ${wanted.join(' or ')}.` };
}

let compiled: ValidateFunction | undefined;

function validator(): ValidateFunction {
  const options = { allErrors: true, verbose: true, strict: false, validateSchema: false, meta: false };
  return (compiled ??= new Ajv(options).compile({ ...configSchema, $schema: undefined }));
}

/** Finds the key path of the first list or object with too many entries. It looks only as deep as the schema does. */
function findOversized(value: unknown, at: string[] = []): string[] | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value)) return value.length > entryLimit ? at : undefined;
  // `for...in`, because Ajv also validates inherited keys, which a "__proto__" key in the file creates.
  const keys: string[] = [];
  for (const key in value) if (keys.push(key) > entryLimit) return at;
  if (at.length === 2) return undefined;
  return keys.map((key) => findOversized(Reflect.get(value, key), [...at, key])).find(Boolean);
}

function problemsOf(config: unknown): { problems: Problem[]; count: number } {
  const oversized = findOversized(config);
  if (oversized) {
    const problem = `${nameOf(oversized)} has more than the limit of ${entryLimit} entries.`;
    return { problems: [{ at: oversized, problem }], count: 1 };
  }
  const validate = validator();
  const errors = validate(config) ? [] : (validate.errors ?? []);
  return { problems: errors.slice(0, problemsShown).map(describe), count: errors.length };
}

/** Validates a config against the schema. The error lists each problem with its file and line. */
export function validateConfig(config: unknown, text: string, file: string): void {
  const { problems, count } = problemsOf(config);
  if (count === 0) return;
  const lines = linesOf(
    text,
    problems.map(({ at }) => at),
  );
  const [first = '', ...rest] = problems.map(({ problem }, index) => `${file}:${lines[index]}: ${problem}`);
  throw new SetupError(first, count > problems.length ? [...rest, `and ${count - problems.length} more`] : rest);
}
