// `npm run surface` writes down all that users can rely on: the exports, the commands and flags, and the config's keys.
// `npm run test:surface` fails if that differs from what is committed.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { generateFolder } from './generated-files.mjs';
import { root, setUp } from './tools.mjs';

setUp();
const require = createRequire(import.meta.url);
const { Extractor, ExtractorConfig } = require('@microsoft/api-extractor');
const { createProgram } = require('@extest-ui/cli/out/command-line/program');
const { otherSpellings } = require('@extest-ui/cli/out/command-line/spellings');
const { configSchema } = require('@extest-ui/cli/out/config/schema');
const manifest = require('../package.json');

const scratch = mkdtempSync(path.join(tmpdir(), 'extest-surface-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** With the types that a signature names but the package does not export, since those can break a program too. */
function declarationsOf(entry) {
  const declarations = path.join(root, entry.replace(/\.js$/, '.d.ts'));
  const quiet = { default: { logLevel: 'none' } };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: path.join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: declarations,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [declarations],
          compilerOptions: { strict: true, skipLibCheck: true, module: 'node20', target: 'es2022', types: ['node'] },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: 'report',
        reportFolder: scratch,
        reportTempFolder: path.join(scratch, 'draft'),
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
    },
  });
  const messageCallback = (message) => (message.handled = message.logLevel !== 'error');
  if (!Extractor.invoke(config, { localBuild: true, messageCallback }).succeeded) process.exit(1);
  const [, code] = /^```ts\n([^]*)^```/m.exec(readFileSync(path.join(scratch, 'report.api.md'), 'utf8'));
  // Its remarks on comments would make a reworded one look like a change.
  const withoutRemarks = code.replace(/^ *\/\/.*\n/gm, '');
  // So would the line break that it leaves where a parameter has a comment.
  return withoutRemarks.replace(/^ *constructor\([^;]*\);/gm, (text) => text.replace(/,\n */g, ', ')).trim();
}

function usageOf(command, prefix = '') {
  const operands = command.registeredArguments.map(
    ({ required, variadic }) => `${required ? '<argument>' : '[argument]'}${variadic ? '...' : ''}`,
  );
  const flags = command.options.toSorted((first, second) => (first.long < second.long ? -1 : 1));
  const name = `${prefix}${command.name()}`;
  return [
    [[name, ...operands].join(' '), ...flags.map((option) => `  ${option.flags}`)].join('\n'),
    ...command.commands.flatMap((inner) => usageOf(inner, `${name} `)),
  ];
}

function keysOf({ properties = {} }, prefix = '') {
  return Object.entries(properties).flatMap(([name, key]) => [
    `${prefix}${name}: ${key.enum?.join(' | ') ?? [key.type].flat().join(' | ')}`,
    ...keysOf(key, `${prefix}${name}.`),
  ]);
}

const { exports } = manifest;
const reports = {
  'extest-ui.txt': declarationsOf(exports['.'].default),
  'fixtures.txt': declarationsOf(exports['./fixtures']),
  'web.txt': declarationsOf(exports['./web']),
  'code-util.txt': declarationsOf(exports['./out/util/codeUtil']),
  'entry-points.txt': Object.keys(exports).join('\n'),
  'command-line.txt': [...usageOf(createProgram('0')), `Also accepted: ${otherSpellings.join(' ')}`].join('\n\n'),
  'config.txt': keysOf(configSchema).join('\n'),
};

function write(folder) {
  for (const [name, text] of Object.entries(reports)) writeFileSync(path.join(folder, name), `${text}\n`);
}

await generateFolder(
  'surface',
  write,
  'The surface has changed. If that breaks nothing that was released, run "npm run surface" and commit the result.',
);
