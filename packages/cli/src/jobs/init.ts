import { appendFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hasBuildStep, type Manifest, readManifest, readUserText, say } from '@extest-ui/setup';
import { configName, findConfig } from '../config/load';
import { installedName, ownName } from '../project/dependencies';
import { packageManagerOf, warnOfPlugAndPlay } from '../project/package-manager';
import { testLayoutOf } from '../project/test-layout';
import { lineEndOf, readUtf8, withJsonValue } from '../project/text-edits';
import { firstTest } from './first-test';

type Project = Manifest & { type?: string; files?: unknown };

/** The storage folder. The leading dot makes compilers and linters skip it. */
const storage = '.extest';
const scriptName = 'ui-test';

function create(project: string, name: string, text: string): void {
  const file = path.join(project, name);
  if (existsSync(file)) return say(`Kept ${name}`);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { flag: 'wx' });
  say(`Created ${name}`);
}

function ignore(file: string, text: string, entries: readonly string[]): void {
  const bare = (entry: string): string => entry.trim().replace(/^\/|\/(\*\*)?$/g, '');
  const missing = entries.filter((entry) => !text.split('\n').some((line) => bare(line) === bare(entry)));
  if (missing.length === 0) return;
  appendFileSync(file, [...(/[^\n]$/.test(text) ? [''] : []), ...missing, ''].join(lineEndOf(text)));
  say(`Added to ${path.basename(file)}: ${missing.join(', ')}`);
}

function addScript(file: string, text: string, command: string): void {
  writeFileSync(file, withJsonValue(text, ['scripts', scriptName], command));
  say(`Added the script "${scriptName}" to package.json`);
}

/**
 * Creates a config file, so that every command finds the same storage folder. If there is one already, returns the
 * flags for the options that it does not set.
 */
function configure(project: string, packageName: string): string[] {
  const existing = findConfig(project);
  if (existing) {
    const text = readUserText(existing, 'config file');
    return Object.entries({ storage: `--storage ${storage}`, strict: '--strict' }).flatMap(([key, flag]) =>
      text.includes(`"${key}"`) ? [] : flag,
    );
  }
  const config = {
    $schema: `./node_modules/${packageName}/resources/extester.schema.json`,
    setup: { storage },
    run: { strict: true },
  };
  create(project, configName, `${JSON.stringify(config, undefined, 2)}\n`);
  return [];
}

/** Adds a first test, a script that runs it, a config file and ignore entries. It overwrites nothing. */
export function init(project: string): void {
  const manifest: Project = readManifest(project);
  const { folder, suffix, syntax } = testLayoutOf(project, manifest);
  const manager = packageManagerOf(project);
  const [manifestFile, gitIgnore, vsixIgnore] = ['package.json', '.gitignore', '.vscodeignore'].map((name) => {
    const file = path.join(project, name);
    return [file, readUtf8(file)] as const;
  }) as [[string, string], [string, string], [string, string]];

  const packageName = installedName(project, manifest);
  create(project, `${folder}/first.${suffix}`, firstTest(manifest, { packageName: packageName ?? ownName, syntax }));
  // UI tests get their own Mocha config, since the project's is for its unit tests.
  create(project, `${folder}/.mocharc.json`, '{\n  "ui": "bdd",\n  "timeout": 30000\n}\n');
  const flags = [`--mocha_config ${folder}/.mocharc.json`, ...configure(project, packageName ?? ownName)];
  ignore(...gitIgnore, [`${storage}/`]);
  // vsce refuses a project that has both "files" and a .vscodeignore.
  if (!manifest.files) ignore(...vsixIgnore, [`${storage}/**`, '**/ui-test/**', configName]);

  const compile = !hasBuildStep(manifest) && ['compile', 'build'].find((name) => manifest.scripts?.[name]);
  const run = `extest setup-and-run "${folder}/**/*.${suffix}" ${flags.join(' ')}`;
  const command = compile ? `${manager.name} run ${compile} && ${run}` : run;
  const existing = manifest.scripts?.[scriptName];
  if (existing === undefined) addScript(...manifestFile, command);
  else say(`Kept the script "${scriptName}"`);

  warnOfPlugAndPlay(manager);
  const steps = [
    ...(packageName ? [] : [`${manager.add} ${ownName}`]),
    existing === undefined || existing === command ? `${manager.name} run ${scriptName}` : `${manager.exec} ${run}`,
  ];
  say(`\nTo write a test by using the extension: ${manager.exec} extest record`);
  say(
    `To run tests from VS Code's Testing view: code --install-extension node_modules/${packageName ?? ownName}/out/extest-ui.vsix`,
  );
  say(`A guide for coding agents: node_modules/${packageName ?? ownName}/resources/agents.md`);
  say(`\nNext:\n${steps.map((step) => `  ${step}`).join('\n')}`);
}
