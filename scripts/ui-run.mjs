import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { root } from './tools.mjs';

export const mochaConfig = path.join(root, 'tests', 'mocharc.cjs');
export const extest = path.join(root, 'out', 'cli.js');
export const loopbackOnly = '--launch_arg=--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost';

/** How Node.js runs files of the `ui` area, in a new workspace beneath `scratch`. */
export function uiRun(files, { scratch, storage }) {
  const folder = mkdtempSync(path.join(scratch, 'ui-'));
  const workspace = path.join(folder, 'work space');
  const settings = path.join(folder, 'settings.json');
  mkdirSync(workspace);
  // A developer's own ~/.bashrc may take any time, and a shell that is killed in the midst of it may leave locks behind.
  const home = { HOME: folder };
  writeFileSync(
    settings,
    JSON.stringify({ 'terminal.integrated.env.linux': home, 'terminal.integrated.env.osx': home }),
  );
  const flags = ['--with_deps', '--storage', storage, '--mocha_config', mochaConfig, '--open_resource', workspace];
  return {
    cwd: path.join(root, 'tests', 'fixture-extension'),
    // Or else a test that opens the user settings would make Git offer this checkout as a repository.
    env: { GIT_CEILING_DIRECTORIES: storage },
    args: [extest, 'setup-and-run', ...files, ...flags, `--code_settings=${settings}`, loopbackOnly],
  };
}
