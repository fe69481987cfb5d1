export interface PageSetup {
  /** What the window opens when its address names nothing. */
  workspace: { kind: 'folder' | 'workspace'; uri: string } | undefined;
  /** Like `builtIn` and `tests`, these are paths on the server. */
  underDevelopment: string[];
  builtIn: string[];
  tests: string | undefined;
  /** The files of the profile's `User` folder, by their path there. */
  userFiles: Readonly<Record<string, string>>;
}

/**
 * The form in which VS Code exports a profile. It applies one only to storage that is new, so a reload keeps changes.
 */
function profileOf({
  'settings.json': settings,
  'keybindings.json': keybindings,
  ...rest
}: PageSetup['userFiles']): string {
  const snippets = Object.fromEntries(
    Object.entries(rest).map(([name, text]) => [name.replace('snippets/', ''), text]),
  );
  const parts = Object.entries({ settings, keybindings, snippets }).map(([name, part]) => [
    name,
    JSON.stringify({ [name]: part ?? null }),
  ]);
  return JSON.stringify(Object.fromEntries(parts));
}

const script = `
const { base, workspace, underDevelopment, builtIn, tests, profile } = JSON.parse(document.getElementById('setup').text);
const build = location.origin + base + 'build/';
globalThis._VSCODE_FILE_ROOT = build + 'out/';
await import(build + 'out/nls.messages.js');
const { create, Emitter, URI } = await import(build + 'out/vs/workbench/workbench.web.main.internal.js');
const served = (route) => URI.parse(location.origin + base + route);

const query = new URLSearchParams(location.search || (workspace && { [workspace.kind]: workspace.uri }));
const kind = ['folder', 'workspace'].find((name) => query.has(name));
const workspaceProvider = {
  trusted: true,
  workspace: kind && { [kind + 'Uri']: URI.parse(query.get(kind)) },
  async open(target, { reuse } = {}) {
    const { folderUri: folder, workspaceUri: file } = target ?? {};
    const search = new URLSearchParams(folder ? { folder } : file ? { workspace: file } : { ew: true });
    if (!reuse) return Boolean(open('?' + search));
    location.search = search;
    return true;
  },
};

const callbacks = new Emitter();
new BroadcastChannel('callbacks').onmessage = ({ data }) => {
  const added = new URLSearchParams(data);
  const uri = URI.parse(added.get('vscode-uri'));
  added.delete('vscode-uri');
  callbacks.fire(uri.with({ query: [uri.query, String(added)].filter(Boolean).join('&') }));
};
const urlCallbackProvider = {
  onCallback: callbacks.event,
  create: (parts) => served('callback.html').with({ query: String(new URLSearchParams({ 'vscode-uri': URI.from(parts) })) }),
};

create(document.body, {
  workspaceProvider,
  urlCallbackProvider,
  profile: { contents: profile },
  additionalBuiltinExtensions: builtIn.map(served),
  developmentOptions: { extensions: underDevelopment.map(served), extensionTestsPath: tests && served(tests) },
  // The build would take webviews and its extension host from a CDN.
  webviewEndpoint: 'http://{{uuid}}.localhost:' + location.port + base + 'build/out/vs/workbench/contrib/webview/browser/pre',
  productConfiguration: { webEndpointUrlTemplate: '', enableTelemetry: false },
});
`;

/** Where a link from `asExternalUri` leads, as at the end of a sign-in. */
export const callbackPage = `<!doctype html><meta charset="utf-8"><title>Done</title>
<script>new BroadcastChannel('callbacks').postMessage(location.search);</script><p>You can close this page.</p>`;

export function workbenchPage(base: string, { userFiles, ...setup }: PageSetup): string {
  const data = JSON.stringify({ base, ...setup, profile: profileOf(userFiles) }).replaceAll('<', '\\u003c');
  return `<!doctype html><html><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${base}build/out/vs/workbench/workbench.web.main.internal.css">
<script type="application/json" id="setup">${data}</script><script type="module">${script}</script>
</head><body></body></html>`;
}
