// `npm run test:versions [-- <part of a file name>...]`: the UI tests on the oldest, a middle and the newest VS Code.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { root } from './tools.mjs';

const failed = ['min', '1.137.0', 'latest'].filter((version) => {
  const args = [path.join(root, 'scripts', 'test.mjs'), 'ui', ...process.argv.slice(2)];
  const env = { ...process.env, CODE_VERSION: version };
  return spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status !== 0;
});
console.log(failed.length > 0 ? `Failed on: ${failed.join(', ')}` : 'Passed on every version');
process.exitCode = failed.length > 0 ? 1 : 0;
