import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import * as vscode from 'vscode';
import { executeWithEvents, type FollowedCommand } from './command';
import { type CommandResult, followEvents } from './event-file';
import { settingsOf } from './project';

const shared = { name: 'extest-ui', skipFiles: ['<node_internals>/**', '**/node_modules/**'] };

/** Resolves when the debug session has ended. */
async function debug(
  { project, cancellation }: FollowedCommand,
  configuration: Pick<vscode.DebugConfiguration, 'type' | 'request'> & Record<string, unknown>,
  testRun: vscode.TestRun,
): Promise<void> {
  // VS Code does not say which session it has started, and the JavaScript debugger starts children of its own.
  const mark = randomUUID();
  const isOurs = ({ configuration: given, parentSession }: vscode.DebugSession): boolean =>
    given.extestMark === mark && !parentSession;
  const listeners: (vscode.Disposable | undefined)[] = [];
  const ended = new Promise<void>((resolve) => {
    listeners.push(
      vscode.debug.onDidTerminateDebugSession((session) => isOurs(session) && resolve()),
      vscode.debug.onDidStartDebugSession((session) => {
        if (isOurs(session))
          listeners.push(cancellation?.onCancellationRequested(() => vscode.debug.stopDebugging(session)));
      }),
    );
  });
  try {
    const folder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(project.folder));
    const whole = { ...shared, ...configuration, cwd: project.folder, extestMark: mark };
    if (!(await vscode.debug.startDebugging(folder, whole, { testRun })))
      throw new Error('The debugger has not started.');
    await ended;
  } finally {
    for (const listener of listeners) listener?.dispose();
  }
}

/** UI tests run in the `extest` process, so the debugger launches that process. */
export async function debugUiTests(command: FollowedCommand, testRun: vscode.TestRun): Promise<CommandResult> {
  const { project, args, env, onEvent } = command;
  const { nodePath, env: settingsEnv } = settingsOf(project);
  const result = await followEvents(onEvent, (flag) =>
    debug(
      command,
      {
        type: 'node',
        request: 'launch',
        runtimeExecutable: nodePath,
        program: project.cli,
        args: [...args, '--timeout=0', '--workers=1', flag],
        env: { ...env, ...settingsEnv },
        outputCapture: 'std',
        autoAttachChildProcesses: false,
      },
      testRun,
    ),
  );
  return result ?? { exitCode: 2, error: 'The debug session has ended before the tests. See the Debug Console.' };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** API tests run in the extension host of the editor under test, so the debugger attaches to that host. */
export async function debugApiTests(command: FollowedCommand, testRun: vscode.TestRun): Promise<CommandResult> {
  const stop = new vscode.CancellationTokenSource();
  command.cancellation?.onCancellationRequested(() => stop.cancel());
  return executeWithEvents({
    ...command,
    args: [...command.args, `--wait_for_debugger=${await freePort()}`],
    cancellation: stop.token,
    onEvent(event): void {
      command.onEvent(event);
      if (event.type !== 'debugger') return;
      const type = event.runtime === 'node' ? 'node' : 'chrome';
      const attach = { type, request: 'attach', address: '127.0.0.1', port: event.port, continueOnAttach: true };
      // If the debugger cannot start, the run is cancelled. The tests would otherwise wait for it for ever.
      debug(command, { ...attach, resolveSourceMapLocations: null }, testRun).catch(() => stop.cancel());
    },
  });
}
