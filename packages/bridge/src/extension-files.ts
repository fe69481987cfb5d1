import path from 'node:path';

export const bridgeId = 'extest-ui.bridge';

/** The companion extension as the entries of a VSIX, each with the file that it comes from. */
export const extensionFiles: ReadonlyMap<string, string> = new Map([
  ['extension/package.json', path.join(__dirname, '..', 'extension.json')],
  ...['extension/main.js', 'extension/compile.js', 'extension/debug-traffic.js', 'protocol.js', 'values.js'].map(
    (file) => [`extension/${file}`, path.join(__dirname, file)] as const,
  ),
]);
