/**
 * Variables of the test run's own Node.js. They would make the editor run as plain Node.js, or load the run's loader.
 */
const nodeVariables = ['NODE_OPTIONS', 'NODE_V8_COVERAGE', 'ELECTRON_RUN_AS_NODE', 'ELECTRON_NO_ATTACH_CONSOLE'];

/**
 * A test run is also often started from VS Code's terminal, debugger or extension host, which leave these behind. They
 * would lead the editor under test to the user's own window, profile or extensions, or make it take itself for a
 * part of that editor. Any other variable that starts with `VSCODE_` is the caller's own.
 */
const parentEditorVariables = [
  'CODE_SERVER_.*',
  // Connections to the parent editor's window and processes.
  'VSCODE_(IPC_HOOK.*|CLIENT_COMMAND.*|CLI_AUTHORITY|PROXY_URI|INSPECTOR_OPTIONS|PID|PARENT_PID|AGENT_HOST_.*)',
  'VSCODE_GIT_(ASKPASS_.*|EDITOR_.*|IPC_.*|COMMAND|FETCH_SILENT)',
  // The parent editor's folders.
  'VSCODE_(PORTABLE|APPDATA|EXTENSIONS|LOGS|AGENT_FOLDER|CWD|CODE_CACHE_PATH|NODE_CACHED_DATA_DIR)',
  'VSCODE_(EXEC_PATH|STDIN_FILE_PATH|NLS_CONFIG|L10N_BUNDLE_LOCATION)',
  // The role that the parent editor gives to its child processes.
  'VSCODE_(DEV|DEV_.*|(AMD|ESM)_ENTRYPOINT|EXTHOST_.*|WILL_SEND_MESSAGE_PORT|CRASH_REPORTER_.*)',
  'VSCODE_(HANDLES_(UNCAUGHT_ERRORS|SIGPIPE)|PIPE_LOGGING|VERBOSE_LOGGING|RECONNECT_.*|RECONNECTION_GRACE_TIME)',
  'VSCODE_(NODE_OPTIONS|NODE_REPL_EXTERNAL_MODULE|RESOLVING_ENVIRONMENT)',
  // The parent editor's shell integration.
  'VSCODE_(INJECTION|NONCE|STABLE|SHELL_(LOGIN|INTEGRATION|ENV_REPORTING)|PATH_PREFIX|ENV_(REPLACE|PREPEND|APPEND))',
];

const harmful = new RegExp(`^(${[...nodeVariables, ...parentEditorVariables].join('|')})$`, 'i');

/** The caller's environment, without the variables that would disturb the editor under test. */
export function editorEnvironment(env: NodeJS.ProcessEnv = process.env): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(env).filter(([name]) => !harmful.test(name))),
    // As the `code` command does. Without it, the editor lays a login shell's environment over the caller's.
    VSCODE_CLI: '1',
  };
}
