// Runs a piece of a test that has been given as text.
import { createRequire } from 'node:module';
import path from 'node:path';
import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';
import { TestScope, Timeline, raceTimeout } from '@extest-ui/page-objects/engine';
import { releaseInput } from '@extest-ui/page-objects/reset';
import type { Session } from '@extest-ui/session';
import { WebElement } from 'selenium-webdriver';
import { LooseEnds } from '../loose-ends';
import { asLeniency } from '../unawaited';

export interface CodeRequest {
  /** The body of an async function, or one expression. */
  code: string;
  /** What is in scope. */
  exports: Record<string, unknown>;
  /** In ms; 0 means none. */
  timeout: number;
}

const fileName = 'code';
const resultLimit = 20_000;
const timeIsUp = Symbol('time is up');

function compile(code: string, names: readonly string[]): (...values: unknown[]) => Promise<unknown> {
  // The inner block lets the code declare a name that we export too.
  const from = (body: string): (() => Promise<unknown>) =>
    runInThisContext(`(async function (${names.join()}) { 'use strict'; {\n${body}\n} })`, {
      filename: fileName,
      lineOffset: -1,
    }) as () => Promise<unknown>;
  try {
    return from(`return (${code.replace(/[\s;]+$/, '')}\n)`);
  } catch {
    return from(code);
  }
}

/** A page object holds the whole driver, so only its class is shown. */
function inWords(value: unknown): string {
  const custom = Object.getOwnPropertyDescriptor(WebElement.prototype, inspect.custom);
  Object.defineProperty(WebElement.prototype, inspect.custom, {
    configurable: true,
    value(this: object): string {
      return `[${this.constructor.name}]`;
    },
  });
  try {
    return (
      typeof value === 'string' && value.includes('\n')
        ? `\n${value}`
        : inspect(value, { depth: 4, maxArrayLength: 200 })
    ).slice(0, resultLimit);
  } finally {
    if (custom) Object.defineProperty(WebElement.prototype, inspect.custom, custom);
    else Reflect.deleteProperty(WebElement.prototype, inspect.custom);
  }
}

/** @param snapshot its variables are not in scope, and the error says how to declare one */
function describeFailure(error: unknown, snapshot: string = ''): string[] {
  if (!(error instanceof Error) && !(error as Error | undefined)?.message) return [`Error: ${inWords(error)}`];
  const { name, message, stack = '' } = error as Error;
  const line = new RegExp(`(?:^|[ (])${fileName}:(\\d+)`, 'm').exec(stack)?.[1];
  const missing = name === 'ReferenceError' ? /^(\w+) is not defined/.exec(message)?.[1] : undefined;
  const declaration = missing && new RegExp(` → (const ${missing} = .*)`).exec(snapshot)?.[1];
  return [
    `${name}: ${message}`,
    ...(line && name !== 'SyntaxError' ? [`  At line ${line} of the code.`] : []),
    ...(declaration
      ? [`  No variable is kept from a snapshot or an earlier call. Declare it first: ${declaration}`]
      : []),
    ...(name === 'SyntaxError'
      ? [
          '  The code has to be JavaScript, with no types and no import statements. Our exports and require() are in scope.',
        ]
      : []),
  ];
}

export async function runCode(
  session: Session,
  { code, exports, timeout }: CodeRequest,
  snapshot: string | undefined,
): Promise<{ lines: string[]; isError: boolean }> {
  const inScope = { ...exports, require: createRequire(path.join(session.options.project, 'package.json')) };
  const notes: string[] = [];
  const scope = new TestScope(new Timeline(), ({ message }) => notes.push(`Warning: ${message}`));
  const looseEnds = new LooseEnds(session);
  const stopListening = looseEnds.listen();
  looseEnds.follow(scope);
  try {
    const running = scope.run(() => compile(code, Object.keys(inScope))(...Object.values(inScope)));
    const result = timeout > 0 ? await raceTimeout(timeout, running, timeIsUp) : await running;
    if (result === timeIsUp) {
      const pending = scope.timeline?.steps().findLast(({ duration }) => duration === undefined);
      throw new Error(
        `The code has not ended after ${timeout / 1000} s.${pending ? ` It was waiting in ${pending.text}.` : ''}`,
      );
    }
    const unawaited = (await looseEnds.collect(scope)).map((rejection) => `Error: ${asLeniency(rejection).message}`);
    const lines = [...(result === undefined ? [] : [`Result: ${inWords(result)}`]), ...unawaited, ...notes];
    return { lines, isError: unawaited.length > 0 };
  } catch (error) {
    return { lines: [...describeFailure(error, snapshot), ...notes], isError: true };
  } finally {
    stopListening();
    // What it has left running must not act during the next call.
    const wasCutShort = scope.unfinishedCalls.length > 0;
    scope.cancel();
    if (wasCutShort) await releaseInput().catch(() => undefined);
  }
}
