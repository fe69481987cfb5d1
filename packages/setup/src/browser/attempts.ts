import { SetupError } from '../setup-error';

/** Tries several sources of a program and records why each failed, for the error that is thrown if all do. */
export class Attempts {
  readonly failures: string[] = [];

  async try<T>(source: () => Promise<T>): Promise<T | undefined> {
    try {
      return await source();
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      this.note(error.message);
      return undefined;
    }
  }

  note(failure: string): void {
    const line = `- ${failure}`;
    if (!this.failures.includes(line)) this.failures.push(line);
  }
}
