// The reference's page on commands and flags. It reads the same program that `extest --help` does.
import { createRequire } from 'node:module';
import { code, linkTo, page, prose, table } from './markdown.mjs';

const require = createRequire(import.meta.url);
const { flags, longName } = require('@extest-ui/cli/out/command-line/flags');
const { createProgram } = require('@extest-ui/cli/out/command-line/program');
const { otherSpellings } = require('@extest-ui/cli/out/command-line/spellings');
const { sections } = require('@extest-ui/cli/out/config/keys');

const headingOf = (group) => group.replace(/(;.*|:)$/, '');

function groupedBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

/** Each command that can be run, with its whole name, such as `extest cache list`. */
function commandsIn(command, name) {
  if (command.commands.length === 0) return [{ command, name }];
  return command.commands.flatMap((inner) => commandsIn(inner, `${name} ${inner.name()}`));
}

function usageOf({ command, name }) {
  const operands = command.registeredArguments.map((argument) => {
    const text = `${argument.name()}${argument.variadic ? '...' : ''}`;
    return argument.required ? `<${text}>` : `[${text}]`;
  });
  return [name, ...(command.options.length > 0 ? ['[flags]'] : []), ...operands].join(' ');
}

/** A flag that means the same everywhere is described once, below the commands. Any other is described with its command. */
function sectionOn({ command, name }) {
  const options = command.options.map((option) => ({
    option,
    shared: Object.values(flags).find(
      (flag) => `--${longName(flag)}` === option.long && flag.help === option.description,
    ),
  }));
  const ownRows = [
    ...command.registeredArguments.map((argument) => [code(argument.name()), prose(argument.description)]),
    ...options.filter(({ shared }) => !shared).map(({ option }) => [code(option.flags), prose(option.description)]),
  ];
  const sharedLines = groupedBy(
    options.filter(({ shared }) => shared),
    ({ shared }) => shared.group,
  ).map(
    ([group, members]) => `- ${linkTo(headingOf(group))}: ${members.map(({ option }) => code(option.long)).join(', ')}`,
  );
  return [
    `### ${code(name)}`,
    `\`\`\`text\n${usageOf({ command, name })}\n\`\`\``,
    prose(command.description()),
    ownRows.length > 0 && table(['Argument or flag', 'Meaning'], ownRows),
    sharedLines.join('\n'),
  ];
}

function configKeysOf(flagName) {
  return Object.entries(sections).flatMap(([section, keys]) =>
    Object.keys(keys).flatMap((key) => (keys[key].means === flagName ? code(`${section}.${key}`) : [])),
  );
}

export function commandLinePage() {
  const commands = commandsIn(createProgram('0'), 'extest');
  const summaries = commands.map(({ command, name }) => [
    linkTo(code(name)),
    prose(command.summary() || command.description()),
  ]);
  const flagSections = groupedBy(Object.entries(flags), ([, { group }]) => group).map(([group, members]) => [
    `### ${headingOf(group)}`,
    table(
      ['Flag', 'Meaning', 'Config key'],
      members.map(([name, { spec, help }]) => [code(spec), prose(help), configKeysOf(name).join(', ')]),
    ),
  ]);
  return page(
    '# Commands and flags',
    'Every command of `extest`, with its flags. [Command line](../command-line.md) explains how they work together.',
    table(['Command', 'What it does'], summaries),
    '## Commands',
    commands.map(sectionOn),
    '## Flags',
    'A flag may also be written with hyphens or in camel case: `--window_size`, `--window-size` and `--windowSize` are the same. ' +
      'Where two flags of a command have the same letter, `--help` shows which has it. A flag overrides its [config key](configuration.md).',
    `These flags of \`@vscode/test-web\` and \`@vscode/test-cli\` are accepted too: ${otherSpellings.map(code).join(', ')}. ` +
      'See [Web extensions](../web-extensions.md) and [`@vscode/test-cli` projects](../test-cli.md).',
    flagSections,
  );
}
