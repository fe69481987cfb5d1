import { readFileSync } from 'node:fs';
import path from 'node:path';
import { mountScheme } from './mount-protocol';

export const bridgeId = 'extest-ui.bridge';

const manifestFile = path.join(__dirname, '..', 'extension.json');

/** The companion extension as the entries of a VSIX, each with the file that it comes from. */
export const extensionFiles: ReadonlyMap<string, string> = new Map([
  ['extension/package.json', manifestFile],
  ['extension/main.js', path.join(__dirname, 'main.bundle.js')],
]);

/** The companion extension for a web worker: the text of each file. */
export function webExtensionFiles(): Record<string, string> {
  const { name, publisher, version, engines, capabilities, contributes } = JSON.parse(
    readFileSync(manifestFile, 'utf8'),
  ) as Record<string, unknown>;
  const formatting = { label: '${path}', separator: '/' };
  const manifest = {
    ...{ name, publisher, version, engines, capabilities },
    browser: 'main.js',
    activationEvents: ['*', `onFileSystem:${mountScheme}`, `onSearch:${mountScheme}`],
    enabledApiProposals: ['fileSearchProvider', 'textSearchProvider'],
    contributes: { ...(contributes as object), resourceLabelFormatters: [{ scheme: mountScheme, formatting }] },
  };
  return {
    'package.json': JSON.stringify(manifest),
    'package.nls.json': '{}',
    'main.js': readFileSync(path.join(__dirname, 'web-main.bundle.js'), 'utf8'),
  };
}
