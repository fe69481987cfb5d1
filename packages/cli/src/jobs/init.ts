import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hasBuildStep, type Manifest, readManifest, readUserText, say, SetupError } from '@extest-ui/setup';
import { applyEdits, modify } from 'jsonc-parser';
import { configName, findConfig } from '../config/load';
import { type Dialect, firstTest } from './first-test';

type Project = Manifest & { type?: string; files?: unknown };

/** With a dot, compilers and linters leave it alone. */
const storage = '.extest';
const scriptName = 'ui-test';

function create(project: string, name: string, text: string): void {
  const file = path.join(project, name);
  if (existsSync(file)) return say(`Kept ${name}`);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { flag: 'wx' });
  say(`Created ${name}`);
}

function readUtf8(file: string): string {
  const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
  const text = bytes.toString();
  // Writing it back would spoil it.
  if (bytes.includes(0) || !Buffer.from(text).equals(bytes))
    throw new SetupError(`${file} is not UTF-8, so nothing was changed.`);
  return text;
}

function lineEndOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}

function ignore(file: string, text: string, entries: readonly string[]): void {
  const bare = (entry: string): string => entry.trim().replace(/^\/|\/(\*\*)?$/g, '');
  const missing = entries.filter((entry) => !text.split('\n').some((line) => bare(line) === bare(entry)));
  if (missing.length === 0) return;
  appendFileSync(file, [...(/[^\n]$/.test(text) ? [''] : []), ...missing, ''].join(lineEndOf(text)));
  say(`Added to ${path.basename(file)}: ${missing.join(', ')}`);
}

function addScript(file: string, text: string, command: string): void {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.startsWith('\t'), tabSize: indent.length, eol: lineEndOf(text) };
  const [mark, json] = text.startsWith('\ufeff') ? ['\ufeff', text.slice(1)] : ['', text];
  writeFileSync(file, mark + applyEdits(json, modify(json, ['scripts', scriptName], command, { formattingOptions })));
  say(`Added the script "${scriptName}" to package.json`);
}

/** The name that the project has this package under, if it has it. */
function installedName({ dependencies, devDependencies }: Manifest): string | undefined {
  const all = Object.entries({ ...dependencies, ...devDependencies });
  return all.find(([name, range]) => name === 'extest-ui' || /^npm:extest-ui(@|$)/.test(range))?.[0];
}

/** With the storage folder in a config file, every command finds the same one. Says whether that is so. */
function configureStorage(project: string, packageName: string): boolean {
  const existing = findConfig(project);
  if (existing) return readUserText(existing, 'config file').includes('"storage"');
  const config = { $schema: `./node_modules/${packageName}/resources/extester.schema.json`, setup: { storage } };
  create(project, configName, `${JSON.stringify(config, undefined, 2)}\n`);
  return true;
}

/** Adds a first test, a script that runs it, a config file and ignore entries. It overwrites nothing. */
export function init(project: string): void {
  const manifest: Project = readManifest(project);
  const has = (name: string): boolean => existsSync(path.join(project, name));
  const isTypeScript = has('tsconfig.json');
  // Outside its `rootDir`, a TypeScript file would break the project's own build.
  const folder = isTypeScript && has('src') ? 'src/ui-test' : 'ui-test';
  const syntax: Dialect['syntax'] = isTypeScript ? 'typescript' : manifest.type === 'module' ? 'esm' : 'commonjs';
  const ending = isTypeScript ? 'ts' : 'js';
  const [manifestFile, gitIgnore, vsixIgnore] = ['package.json', '.gitignore', '.vscodeignore'].map((name) => {
    const file = path.join(project, name);
    return [file, readUtf8(file)] as const;
  }) as [[string, string], [string, string], [string, string]];

  const packageName = installedName(manifest);
  create(
    project,
    `${folder}/first.test.${ending}`,
    firstTest(manifest, { packageName: packageName ?? 'extest-ui', syntax }),
  );
  // The project's own Mocha config is that of its unit tests.
  create(project, `${folder}/.mocharc.json`, '{\n  "ui": "bdd",\n  "timeout": 30000\n}\n');
  const storageFlag = configureStorage(project, packageName ?? 'extest-ui') ? '' : ` --storage ${storage}`;
  ignore(...gitIgnore, [`${storage}/`]);
  // vsce refuses a project that has both.
  if (!manifest.files) ignore(...vsixIgnore, [`${storage}/**`, '**/ui-test/**', configName]);

  const compile = !hasBuildStep(manifest) && ['compile', 'build'].find((name) => manifest.scripts?.[name]);
  const run = `extest setup-and-run "${folder}/**/*.test.${ending}" --mocha_config ${folder}/.mocharc.json${storageFlag}`;
  const command = compile ? `npm run ${compile} && ${run}` : run;
  const existing = manifest.scripts?.[scriptName];
  if (existing === undefined) addScript(...manifestFile, command);
  else say(`Kept the script "${scriptName}"`);

  const steps = [
    ...(packageName ? [] : ['npm install --save-dev extest-ui']),
    existing === undefined || existing === command ? `npm run ${scriptName}` : `npx ${run}`,
  ];
  say(`\nNext:\n${steps.map((step) => `  ${step}`).join('\n')}`);
}
