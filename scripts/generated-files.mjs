import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { root } from './tools.mjs';

/**
 * Keeps a folder of generated files that is committed. With `--check` on the command line, the folder is left as it is,
 * and any difference from what `write` makes is shown and fails the script.
 * @param write fills the empty folder that it is given
 * @param advice what to say if the folder is out of date
 */
export async function generateFolder(folder, write, advice) {
  const committed = path.join(root, folder);
  const draft = mkdtempSync(path.join(tmpdir(), 'extest-generated-'));
  process.on('exit', () => rmSync(draft, { recursive: true, force: true }));
  await write(draft);
  if (process.argv.includes('--check')) {
    const { status } = spawnSync('git', ['--no-pager', 'diff', '--no-index', committed, draft], { stdio: 'inherit' });
    console.log(status === 0 ? `${folder} is up to date` : advice);
    process.exitCode = status === 0 ? 0 : 1;
  } else {
    rmSync(committed, { recursive: true, force: true });
    // Otherwise the copy would get the mode of a temporary folder, which only its owner can read.
    mkdirSync(committed);
    cpSync(draft, committed, { recursive: true });
  }
}
