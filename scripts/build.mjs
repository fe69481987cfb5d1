// Compiles the packages, which also type-checks them, and bundles the script that runs in the editor's page.
import { chmodSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { root, runTool } from './tools.mjs';

runTool('typescript/bin/tsc', ['--build']);
buildSync({
  absWorkingDir: root,
  entryPoints: ['packages/page-objects/src/in-page/main.ts'],
  outfile: 'packages/page-objects/out/in-page.bundle.js',
  bundle: true,
  format: 'iife',
  globalName: 'inPage',
  target: 'chrome114',
  logLevel: 'warning',
});
chmodSync(path.join(root, 'out', 'cli.js'), 0o755);
