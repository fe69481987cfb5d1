import path from 'node:path';
import { isWithin } from '@extest-ui/setup';
import { isLoaded } from '../module-loading';

export interface Project {
  root: string;
  /** The extension's entry point. */
  main: string | undefined;
  testFiles: readonly string[];
}

/** What has to be done about a set of changed files. */
export interface ChangePlan {
  editor: 'reset' | 'reload' | 'restart';
  /** Empty if the changes concern neither the tests nor the extension. */
  files: readonly string[];
}

const source = /\.([cm]?ts|tsx)$/;
const byProduct = /\.(d\.[cm]?ts|map|tsbuildinfo|log|md|vsix|tmp|sw[px])$|~$|-lock\.\w+$/;

export function planForChanges(changed: readonly string[], { root, main, testFiles }: Project): ChangePlan {
  const testFolders = testFiles
    .map((file) => path.dirname(file))
    .filter((folder) => folder !== root && !(main && isWithin(main, folder)));
  const kinds = new Set(
    changed.map((file) => {
      if (testFiles.includes(file)) return 'test';
      if (file === path.join(root, 'package.json')) return 'manifest';
      if (byProduct.test(file)) return 'nothing';
      if (testFolders.some((folder) => isWithin(file, folder))) return 'helper';
      // The editor runs the compiled output, whose change is yet to come. A source counts only if a test has loaded it.
      if (source.test(file)) return isLoaded(file) ? 'helper' : 'nothing';
      return 'extension';
    }),
  );
  // VS Code caches a manifest across a reload, so a changed manifest needs a restart.
  const editor = kinds.has('manifest') ? 'restart' : kinds.has('extension') ? 'reload' : 'reset';
  const concernsAll = editor !== 'reset' || kinds.has('helper');
  return { editor, files: concernsAll ? testFiles : testFiles.filter((file) => changed.includes(file)) };
}
