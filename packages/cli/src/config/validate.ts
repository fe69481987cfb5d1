import { lineOf, SetupError } from '@extest-ui/setup';
import Ajv, { type ErrorObject } from 'ajv';
import leven from 'leven';
import { sections } from './keys';
import { configSchema } from './schema';

const typeNames: Record<string, string> = {
  string: 'a text',
  boolean: 'true or false',
  integer: 'a whole number, from 1',
  number: 'a number from 0 to 1',
  array: 'a list',
  object: 'an object',
};

function unknownKey(key: string, section: string | undefined): string {
  const known = Object.keys(section ? sections[section as keyof typeof sections] : configSchema.properties);
  const home = Object.entries(sections).find(([, keys]) => Object.hasOwn(keys, key))?.[0];
  const distance = (candidate: string): number => leven(candidate.toLowerCase(), key.toLowerCase());
  const nearest = known.toSorted((first, second) => distance(first) - distance(second))[0];
  return `unknown key "${key}"${section ? ` in "${section}"` : ''}. ${home ? `It belongs in "${home}".` : `Did you mean "${nearest}"?`}`;
}

function describe({ keyword, instancePath, params, parentSchema }: ErrorObject): {
  at: (string | number)[];
  problem: string;
} {
  const at = instancePath
    .split('/')
    .slice(1)
    .map((segment) => (/^\d+$/.test(segment) ? Number(segment) : segment));
  const { additionalProperty, allowedValues } = params as {
    additionalProperty: string;
    allowedValues: unknown[];
  };
  if (keyword === 'additionalProperties')
    return { at: [...at, additionalProperty], problem: unknownKey(additionalProperty, at[0] as string | undefined) };
  const wanted =
    keyword === 'enum'
      ? allowedValues.map((value) => JSON.stringify(value))
      : [parentSchema?.type as string | string[]].flat().map((name) => typeNames[name]);
  return { at, problem: `${at.length > 0 ? `"${at.join('.')}"` : 'the config'} has to be ${wanted.join(' or ')}.` };
}

/** Throws an error with the file and line of each thing in a config that is not as the schema says. */
export function validateConfig(config: unknown, text: string, file: string): void {
  const validate = new Ajv({
    allErrors: true,
    verbose: true,
    strict: false,
    validateSchema: false,
    meta: false,
  }).compile({
    ...configSchema,
    $schema: undefined,
  });
  if (validate(config)) return;
  const [first = '', ...rest] = (validate.errors ?? [])
    .map(describe)
    .map(({ at, problem }) => `${file}:${lineOf(text, at)}: ${problem}`);
  throw new SetupError(first, rest);
}
