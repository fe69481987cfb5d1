// The tools of `extest mcp` that work on a running editor.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { messageOf } from '@extest-ui/setup';
import type { AgentTool } from '@extest-ui/visual';
import { firstGiven, type GivenOptions } from '../options/given';
import { sendToDaemon, closeEditor, isEditorOpen } from './client';
import { folderOfPattern } from './extension-state';
import type { DaemonCommand } from './protocol';

type Result = Awaited<ReturnType<AgentTool['run']>>;

const outputLimit = 8000;
const texts = (description: string): object => ({
  type: 'array',
  items: { type: 'string', minLength: 1 },
  description,
});

function inputSchemaOf(properties: Record<string, object> = {}, required: string[] = []): AgentTool['inputSchema'] {
  return { type: 'object', properties, required, additionalProperties: false };
}

/**
 * Finds a Mocha config beside the tests. `extest init` puts one there, and names it only in a `package.json` script.
 */
function mochaConfigBeside([pattern]: readonly string[] = []): string | undefined {
  const folder = pattern && folderOfPattern(pattern);
  const name =
    folder && existsSync(folder) ? readdirSync(folder).find((each) => each.startsWith('.mocharc.')) : undefined;
  return name && path.join(folder as string, name);
}

/** The editor tools for one MCP connection. `dispose` closes the editor only if this connection has started it. */
export class EditorTools {
  #given: GivenOptions;
  #hasStartedEditor = false;

  /** @param serverOptions the options from the server's flags and the config file */
  constructor(private readonly serverOptions: GivenOptions) {
    this.#given = serverOptions;
  }

  async dispose(): Promise<void> {
    if (this.#hasStartedEditor) await closeEditor();
  }

  async #send(order: DaemonCommand, signal: AbortSignal, further?: GivenOptions): Promise<Result> {
    let printed = '';
    const onOutput = (_stream: string, text: string): void => void (printed = (printed + text).slice(-outputLimit));
    if (!(await isEditorOpen())) this.#hasStartedEditor = true;
    const request = {
      order,
      given: firstGiven(further ?? {}, this.#given),
      insists: order.kind === 'start' || order.kind === 'tests',
    };
    const { exitCode, text, image } = await sendToDaemon({ ...request, onOutput, signal, isTied: true }).catch(
      (error: unknown) => ({ exitCode: 2, text: messageOf(error), image: undefined }),
    );
    const words = [stripVTControlCharacters(printed).trim(), text].filter(Boolean).join('\n\n');
    const content: Result['content'] = [
      ...(words ? [{ type: 'text', text: words } as const] : []),
      ...(image ? [{ type: 'image', mimeType: 'image/png', data: image } as const] : []),
    ];
    return { isError: exitCode !== 0, content };
  }

  #toolWithoutInput(kind: 'snapshot' | 'screenshot' | 'logs' | 'reload', description: string): AgentTool {
    return {
      description,
      inputSchema: inputSchemaOf(),
      isReadOnly: kind !== 'reload',
      run: (_args, signal) => this.#send({ kind }, signal),
    };
  }

  get all(): Record<string, AgentTool> {
    return {
      editor_start: {
        description:
          'Starts real VS Code with the extension in this folder, and returns a snapshot. The other tools start it too if need be, but cannot choose what it opens.',
        inputSchema: inputSchemaOf({
          open: texts('files and folders to open'),
          headed: { type: 'boolean', description: 'whether to show the window' },
        }),
        run: ({ open, headed }: { open?: string[]; headed?: boolean }, signal): Promise<Result> => {
          const display = headed === undefined ? {} : headed ? { headed } : { headless: true };
          this.#given = firstGiven({ openResource: open, ...display }, this.serverOptions);
          return this.#send({ kind: 'start' }, signal);
        },
      },
      editor_snapshot: this.#toolWithoutInput(
        'snapshot',
        'What is on screen as an outline, webviews included. After each "→" is the expression that reaches the thing, for editor_run or a test. One that uses a variable needs the "const" line above it too.',
      ),
      editor_run: {
        description:
          "Runs JavaScript against the editor, with real mouse and key input. Returns its result or its error, and what has changed on screen. It is the same code as in a test, and needs no sleeps. Example: await new Workbench().executeCommand('Hello World'). VSBrowser.instance.evaluate((vscode) => …) reaches the vscode API. If the extension has changed, it is built and reloaded first.",
        inputSchema: inputSchemaOf(
          {
            code: {
              type: 'string',
              minLength: 1,
              description:
                'the body of an async function, with all exports of extest-ui in scope; no variable is kept between calls',
            },
          },
          ['code'],
        ),
        run: ({ code = '' }: { code?: string }, signal) => this.#send({ kind: 'code', code }, signal),
      },
      editor_screenshot: this.#toolWithoutInput(
        'screenshot',
        'A picture of the window. A snapshot costs far less, so use this only for how things look.',
      ),
      editor_logs: this.#toolWithoutInput(
        'logs',
        "What the extension, its webviews and its output channels have logged since the last call, and the window's errors.",
      ),
      editor_reload: this.#toolWithoutInput(
        'reload',
        'Resets the editor and loads the extension anew, as it is on disk. Returns a snapshot.',
      ),
      run_tests: {
        description: 'Resets the editor and runs UI tests in it. Returns each failure with its steps and a snapshot.',
        inputSchema: inputSchemaOf({
          files: texts("test files or glob patterns (default: the config file's)"),
          grep: { type: 'string', description: 'only tests whose full title matches' },
          mochaConfig: {
            type: 'string',
            description: 'a Mocha config (default: the one beside the tests, or else the nearest)',
          },
        }),
        run: (
          { files, grep, mochaConfig }: { files?: string[]; grep?: string; mochaConfig?: string },
          signal,
        ): Promise<Result> => {
          if (!files?.length && !this.#given.testFiles)
            throw new Error('Give "files": the config file names no testFiles.');
          const config = mochaConfig ?? this.#given.mochaConfig ?? mochaConfigBeside(files ?? this.#given.testFiles);
          return this.#send({ kind: 'tests', setsUp: true, isForAgent: true }, signal, {
            testFiles: files,
            grep,
            mochaConfig: config,
          });
        },
      },
      editor_stop: {
        description: 'Closes the editor.',
        inputSchema: inputSchemaOf(),
        run: async (): Promise<Result> => {
          this.#hasStartedEditor = false;
          return {
            content: [
              { type: 'text', text: (await closeEditor()) ? 'The editor has been closed.' : 'No editor was open.' },
            ],
          };
        },
      },
    };
  }
}
