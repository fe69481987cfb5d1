// The reference's page on the config file. It reads the schema that the file is checked against.
import { createRequire } from 'node:module';
import { code, page, prose, table } from './markdown.mjs';

const require = createRequire(import.meta.url);
const { flags, longName } = require('@extest-ui/cli/out/command-line/flags');
const { sections } = require('@extest-ui/cli/out/config/keys');
const { configSchema } = require('@extest-ui/cli/out/config/schema');

function typeOf({ type, enum: values, items, minimum, maximum }) {
  if (values) return values.map((value) => code(JSON.stringify(value))).join(', ');
  const names = [type].flat().map((name) => (name === 'array' ? `array of ${items.type}s` : name));
  const range = maximum === undefined ? `, ${minimum} or more` : `, ${minimum} to ${maximum}`;
  return `${names.join(' or ')}${minimum === undefined ? '' : range}`;
}

function rowOf(name, schema) {
  if (!schema.description) throw new Error(`The config key "${name}" has no description.`);
  return [code(name), typeOf(schema), prose(schema.description)];
}

function sectionOn(section) {
  const { description, properties } = configSchema.properties[section];
  const rows = Object.entries(properties).map(([name, schema]) => {
    const flag = flags[sections[section][name].means];
    return [...rowOf(name, schema), flag ? code(`--${longName(flag)}`) : ''];
  });
  return [
    `## ${code(section)}`,
    `${prose(description).replace(/^./, (first) => first.toUpperCase())}.`,
    table(['Key', 'Type', 'Meaning', 'Flag'], rows),
  ];
}

export function configurationPage() {
  const topLevel = Object.entries(configSchema.properties).filter(([name]) => !(name in sections));
  return page(
    '# Config keys',
    'Every key of `extester.config.json`. [Configuration](../configuration.md) explains where the file is looked for, and what overrides what.',
    table(
      ['Key', 'Type', 'Meaning'],
      topLevel.map(([name, schema]) => rowOf(name, schema)),
    ),
    Object.keys(sections).map(sectionOn),
  );
}
