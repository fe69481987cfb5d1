import { type FlagName, flags } from '../command-line/flags';
import { type Key, sections } from './keys';

const texts = { type: 'array', items: { type: 'string' } };

function schemaOf({ means, kind, help = flags[means as FlagName].help }: Key): object {
  const text = { type: 'string' };
  const shapes = {
    text,
    path: text,
    place: text,
    build: text,
    amount: { type: 'number', minimum: 0 },
    share: { type: 'number', minimum: 0, maximum: 1 },
    texts,
    paths: texts,
    patterns: texts,
    flag: { type: 'boolean' },
    count: { type: 'integer', minimum: 1 },
    object: { type: 'object' },
  };
  return { description: help, ...(typeof kind === 'string' ? shapes[kind] : { enum: kind }) };
}

function sectionOf(description: string, keys: Record<string, Key>): object {
  const properties = Object.fromEntries(Object.entries(keys).map(([name, key]) => [name, schemaOf(key)]));
  return { description, type: 'object', additionalProperties: false, properties };
}

/** The build writes this to `resources/extester.schema.json`, for editors. */
export const configSchema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'extester.config.json',
  type: 'object',
  allowComments: true,
  allowTrailingCommas: true,
  additionalProperties: false,
  properties: {
    $schema: { description: 'the path or URL of this schema, which gives completion in an editor', type: 'string' },
    version: { description: 'the version of the config file format (default: 1)', enum: [1] },
    extends: {
      description:
        'a config file to build on, or a list of them; a later file overrides an earlier one, and this file overrides them all',
      ...texts,
      type: ['string', 'array'],
    },
    setup: sectionOf('options for getting VS Code, and for packaging and installing the extension', sections.setup),
    run: sectionOf('options for starting VS Code and running the tests', sections.run),
    visual: sectionOf('options for screenshots, component fixtures and Storybook stories', sections.visual),
    perf: sectionOf('options for extest perf, which looks for slowdowns', sections.perf),
    leak: sectionOf('options for extest leak, which looks for memory leaks', sections.leak),
  },
};
