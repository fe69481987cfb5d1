import type { ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { createWriteStream, mkdirSync, type WriteStream } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import spawn from 'cross-spawn';
import { pathLengthProblem } from '../files/long-paths';
import { codeOf, SetupError } from '../setup-error';
import { endProcesses, type ProcessRecord } from './end-processes';
import { identify, isAlive, listProcesses, tagVariable } from './process-table';
import { trackProcess } from './run-state';
import { trackProcessTree } from './windows-processes';

export interface ProcessOptions {
  /** The process's name at the start of an error message: "ChromeDriver", "Packaging". */
  name: string;
  command: string;
  args: readonly string[];
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** A file that receives both stdout and stderr. */
  logFile?: string;
  /** Appends to `logFile` instead of replacing it. */
  addsToLog?: boolean;
  /** Opens an IPC channel to a Node.js child. The child then inherits our stdout and stderr, which are not captured. */
  onMessage?: (message: unknown) => void;
  /** Given the process's output, returns advice to add to error messages. */
  advise?: (output: string) => readonly string[];
  /** Matches output to leave out of error messages, because the process only relays it from another program. */
  relayed?: RegExp;
  /** Lets the process reach the terminal, as sudo must to ask for a password. */
  sharesTerminal?: boolean;
}

export interface Exit {
  code: number | null;
  /** How the process ended, worded to follow its name: "exited with code 3". */
  description: string;
}

const keptCharacters = 1_000_000;
const quotedLines = 20;
const outputTimeout = 200;

/** A child process that cannot outlive this one, and neither can anything it starts. */
export class Subprocess {
  readonly exited: Promise<Exit>;
  #stdout = '';
  #output = '';
  #child: ChildProcess | undefined;
  #record: ProcessRecord | undefined;
  readonly #events = new EventEmitter();
  readonly #options: ProcessOptions;
  readonly #untrack: () => void;

  constructor(options: ProcessOptions) {
    this.#options = options;
    const problem = pathLengthProblem(options.command, options.cwd);
    if (problem) throw this.failure(`could not be started: ${problem}`);
    try {
      this.#untrack = trackProcess(() => this.#spawn());
    } catch (error) {
      // Node.js throws the less common failures, such as that of a file that is no program on Windows.
      throw (error as NodeJS.ErrnoException).syscall === 'spawn'
        ? this.failure(this.#whyNotStarted(error as Error))
        : error;
    }
    this.exited = this.#watch(this.#child as ChildProcess);
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  get isRunning(): boolean {
    return this.#record !== undefined && isAlive(this.#record);
  }

  /** Sends an IPC message. If the process has ended, the message is dropped; `exited` reports the end. */
  send(message: object): void {
    this.#child?.send(message, () => undefined);
  }

  get stdout(): string {
    return this.#stdout;
  }

  /** Both streams, interleaved. */
  get output(): string {
    return stripVTControlCharacters(this.#output);
  }

  /** Whether one of the process's children has ended and not been reaped. */
  get hasDeadChild(): boolean {
    return listProcesses().some(({ parent, isZombie }) => isZombie && parent === this.#child?.pid);
  }

  #spawn(): ProcessRecord | undefined {
    const { command, args, cwd, env = process.env, sharesTerminal, onMessage } = this.#options;
    const tag = randomUUID();
    this.#child = spawn(command, args, {
      cwd,
      env: { ...env, [tagVariable]: tag },
      // In its own process group the child misses the terminal's Ctrl-C, so we decide the order in which things end.
      detached: process.platform !== 'win32' && !sharesTerminal,
      stdio: onMessage ? ['ignore', 'inherit', 'inherit', 'ipc'] : ['ignore', 'pipe', 'pipe'],
    });
    if (process.platform === 'win32') trackProcessTree(tag, this.#child);
    if (onMessage) this.#child.on('message', onMessage);
    const { pid } = this.#child;
    this.#record = pid === undefined ? undefined : { pid, started: identify(pid)?.started ?? '', tag };
    return this.#record;
  }

  #watch(child: ChildProcess): Promise<Exit> {
    const log = this.#openLog();
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text: string) => {
        if (stream === child.stdout) this.#stdout = (this.#stdout + text).slice(-keptCharacters);
        this.#output = (this.#output + text).slice(-keptCharacters);
        log?.write(text);
        this.#events.emit('output');
      });
    }
    child.on('close', () => log?.end());
    return new Promise((resolve) => {
      child.on('error', (error) => resolve({ code: null, description: this.#whyNotStarted(error) }));
      child.on('exit', (code, signal) => {
        const finish = (): void =>
          resolve({ code, description: signal ? `was ended by ${signal}` : `exited with code ${code}` });
        // Wait only briefly for the remaining output: a daemon that the child started can hold the pipe open for ever.
        const timer = setTimeout(() => setImmediate(finish), outputTimeout);
        child.on('close', () => {
          clearTimeout(timer);
          finish();
        });
      });
    });
  }

  #whyNotStarted(error: Error): string {
    const { command } = this.#options;
    const named = error.message.includes(command) ? error.message : `${command} cannot be run (${error.message})`;
    return `could not be started: ${codeOf(error) === 'ENOENT' ? `${command} was not found` : named}`;
  }

  #openLog(): WriteStream | undefined {
    const { logFile, addsToLog } = this.#options;
    if (!logFile) return undefined;
    mkdirSync(path.dirname(logFile), { recursive: true });
    // Losing a log, to a full disk or a test that deletes it, is no reason to end the run.
    return createWriteStream(logFile, { flags: addsToLog ? 'a' : 'w' }).on('error', () => undefined);
  }

  /** Makes an error that quotes the end of the process's output and names its log file. */
  failure(what: string): SetupError {
    const { name, logFile, advise, relayed } = this.#options;
    const own = relayed ? this.output.replace(relayed, '') : this.output;
    const lines = own.split(/\r?\n/).filter((line) => line.trim() !== '' && !/^\s+at .*(\d|\)|\{)$/.test(line));
    return new SetupError(`${name} ${what}.`, [
      ...lines.slice(-quotedLines).map((line) => `| ${line}`),
      ...(logFile ? [`Its log: ${logFile}`] : []),
      ...(advise?.(this.output) ?? []),
    ]);
  }

  /** Resolves or rejects as `work` does, but rejects at once if the process ends first. */
  async during<T>(work: Promise<T>): Promise<T> {
    const ended = this.exited.then(({ description }) => Promise.reject(this.failure(description)));
    return Promise.race([work, ended]);
  }

  /** Waits for output that matches, and returns the pattern's first group, or else the whole match. */
  async waitForOutput(pattern: RegExp, timeout: number): Promise<string> {
    let timer: NodeJS.Timeout | undefined;
    const printed = new Promise<string>((resolve, reject) => {
      const check = (): void => {
        const match = pattern.exec(this.#output);
        if (match) resolve(match[1] ?? match[0]);
      };
      timer = setTimeout(() => reject(this.failure(`was not ready after ${timeout / 1000} s`)), timeout);
      this.#events.on('output', check);
      check();
    });
    try {
      return await this.during(printed);
    } finally {
      clearTimeout(timer);
      this.#events.removeAllListeners('output');
    }
  }

  /** Ends the process and its descendants. `grace` is the time between SIGTERM and SIGKILL, in ms. */
  async stop(grace: number = 1000): Promise<void> {
    if (this.#record) await endProcesses([this.#record], grace);
    this.#untrack();
  }
}

export interface RunOptions extends ProcessOptions {
  timeout?: number;
}

/** Runs a program to its end and returns its standard output. Anything but exit code 0 is an error. */
export async function runProcess(options: RunOptions): Promise<string> {
  const child = new Subprocess(options);
  const limit = options.timeout === undefined ? undefined : AbortSignal.timeout(options.timeout);
  const stop = (): void => void child.stop(0);
  limit?.addEventListener('abort', stop);
  const { code, description } = await child.exited;
  limit?.removeEventListener('abort', stop);
  await child.stop(0);
  if (code === 0) return child.stdout;
  throw child.failure(limit?.aborted ? `did not finish in ${Number(options.timeout) / 1000} s` : description);
}
