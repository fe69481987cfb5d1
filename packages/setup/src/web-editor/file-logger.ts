// Copied into the editor in place of `@vscode/spdlog`, so it may import nothing but Node's own modules.
// VS Code writes its logs and every output channel through that native module, and silently drops them
// when it is not compiled. This has the part of its interface that VS Code calls, and needs no compiler.
import { appendFileSync, existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { EOL } from 'node:os';
import path from 'node:path';

const levelNames = ['trace', 'debug', 'info', 'warning', 'error', 'critical'];

function timestamp(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, -1).replace('T', ' ');
}

class FileLogger {
  #level = 2;
  #formatted = true;
  #size: number;

  constructor(
    private readonly file: string,
    private readonly sizeLimit: number,
  ) {
    mkdirSync(path.dirname(file), { recursive: true });
    appendFileSync(file, '');
    this.#size = statSync(file).size;
  }

  readonly trace = (message: string): void => this.#write(0, message);
  readonly debug = (message: string): void => this.#write(1, message);
  readonly info = (message: string): void => this.#write(2, message);
  readonly warn = (message: string): void => this.#write(3, message);
  readonly error = (message: string): void => this.#write(4, message);
  readonly critical = (message: string): void => this.#write(5, message);

  setLevel(level: number): void {
    this.#level = level;
  }

  /** VS Code only ever sets the one pattern that `#write` produces. */
  setPattern(): void {
    this.#formatted = true;
  }

  clearFormatters(): void {
    this.#formatted = false;
  }

  flush(): void {
    // Each message is on disk by the time it has been logged.
  }

  drop(): void {
    // No file is held open.
  }

  #write(level: number, message: string): void {
    if (level < this.#level) return;
    const text = this.#formatted ? `${timestamp()} [${levelNames[level]}] ${message}${EOL}` : message;
    try {
      if (this.#size > this.sizeLimit && existsSync(this.file)) {
        renameSync(this.file, this.file.replace(/(\.\w+)?$/, '.1$1'));
        this.#size = 0;
      }
      appendFileSync(this.file, text);
      this.#size += Buffer.byteLength(text);
    } catch (error) {
      console.error(`Cannot write to ${this.file}: ${String(error)}`);
    }
  }
}

export function setFlushOn(): void {
  // See `flush`.
}

export function createAsyncRotatingLogger(_name: string, file: string, sizeLimit: number): Promise<FileLogger> {
  return Promise.resolve(new FileLogger(file, sizeLimit));
}
