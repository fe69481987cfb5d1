// Compiles the packages, which also type-checks them, bundles the script that runs in the editor's page,
// and writes the schema of the config file.
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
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
const { configSchema } = createRequire(import.meta.url)('../packages/cli/out/config/schema.js');
mkdirSync(path.join(root, 'resources'), { recursive: true });
writeFileSync(path.join(root, 'resources', 'extester.schema.json'), `${JSON.stringify(configSchema, undefined, 2)}\n`);
chmodSync(path.join(root, 'out', 'cli.js'), 0o755);
