// A stand-in for desktop VS Code's `out/cli.js`. The served editor's command line manages extensions with the same code.
const { spawnSync } = require('node:child_process');
const { config, parseArguments } = require('./arguments.cjs');

parseArguments(process.argv.slice(2));
const args = process.argv.slice(2).filter((arg) => !arg.startsWith('--shared-data-dir'));
const env = { ...process.env, EXTENSIONS_GALLERY: '{}' };
process.exit(
  spawnSync(config.editor.node, [`${config.editor.vscodeFolder}/out/server-main.js`, ...args], {
    env,
    stdio: 'inherit',
  }).status,
);
