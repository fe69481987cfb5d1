// Compiles the packages, which also type-checks them, bundles the scripts that run in the editor,
// packs the VS Code extension, and writes the schema of the config file.
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { makeImportsPortable } from './portable-imports.mjs';
import { root, runTool } from './tools.mjs';
import { packageVSCodeExtension } from './vsix.mjs';

runTool('typescript/bin/tsc', ['--build']);
makeImportsPortable();
const inPage = { format: 'iife', target: 'chrome114' };
const asExtension = { format: 'cjs', target: 'es2022', external: ['vscode'] };
const bundles = {
  'page-objects/src/in-page/main.ts': { out: 'page-objects/out/in-page', ...inPage, globalName: 'inPage' },
  'runner/src/api/in-host/main.ts': {
    out: 'runner/out/api/in-host',
    format: 'iife',
    target: 'es2022',
    globalName: 'inHost',
  },
  'runner/src/report/page/main.ts': { out: 'runner/out/report/page', ...inPage },
  'visual/src/page/stage.ts': { out: 'visual/out/page/stage', ...inPage },
  'visual/src/page/explorer/main.ts': { out: 'visual/out/page/explorer', ...inPage },
  'visual/src/page/fixture-api.ts': { out: 'visual/out/page/fixture-api', ...inPage, format: 'esm' },
  'bridge/src/extension/main.ts': { out: 'bridge/out/main', ...asExtension, platform: 'node' },
  'bridge/src/extension/web-main.ts': { out: 'bridge/out/web-main', ...asExtension },
  'vscode-extension/src/extension.ts': { out: 'vscode-extension/out/extension', ...asExtension, platform: 'node' },
};
for (const [entry, { out, ...options }] of Object.entries(bundles)) {
  const paths = { absWorkingDir: path.join(root, 'packages'), entryPoints: [entry], outfile: `${out}.bundle.js` };
  buildSync({ ...paths, ...options, bundle: true, logLevel: 'warning' });
}
packageVSCodeExtension();
const { configSchema } = createRequire(import.meta.url)('../packages/cli/out/config/schema.js');
mkdirSync(path.join(root, 'resources'), { recursive: true });
writeFileSync(path.join(root, 'resources', 'extester.schema.json'), `${JSON.stringify(configSchema, undefined, 2)}\n`);
chmodSync(path.join(root, 'out', 'cli.js'), 0o755);
