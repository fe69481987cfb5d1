// A test run is often started from a loader or from VS Code's own terminal. These variables would make
// the editor run as plain Node, load the test's loader, or talk to the user's own window.
const harmful =
  /^(NODE_OPTIONS|NODE_V8_COVERAGE|ELECTRON_RUN_AS_NODE|ELECTRON_NO_ATTACH_CONSOLE|VSCODE_.*|CODE_SERVER_.*)$/i;

/** The caller's environment, as an editor may have it. */
export function editorEnvironment(env: NodeJS.ProcessEnv = process.env): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(env).filter(([name]) => !harmful.test(name))),
    // As the `code` command does. Without it, the editor lays a login shell's environment over the caller's.
    VSCODE_CLI: '1',
  };
}
