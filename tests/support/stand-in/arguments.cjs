const path = require('node:path');
const config = require('./stand-in.json');

/** VS Code leaves these to Chromium. */
const chromiumSwitches = [
  'remote-debugging-port',
  'disable-backgrounding-occluded-windows',
  'disable-renderer-backgrounding',
];

/** Unlike the real editor, which only warns, this refuses a flag that is not in VS Code's own table. */
function parseArguments(args) {
  const flags = {};
  for (const [, name, value = true] of args.flatMap((arg) => [.../^--([^=]+)(?:=(.*))?$/gs[Symbol.matchAll](arg)])) {
    if (![...config.knownFlags, ...chromiumSwitches].includes(name)) throw new Error(`VS Code does not know --${name}`);
    flags[name] = value;
  }
  return flags;
}

/** Portable mode wins over the flag, as it does in VS Code. */
function userDataOf(flags) {
  return process.env.VSCODE_PORTABLE ? path.join(process.env.VSCODE_PORTABLE, 'user-data') : flags['user-data-dir'];
}

module.exports = { config, parseArguments, userDataOf };
