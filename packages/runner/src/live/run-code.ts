// Runs a snippet of test code that is given as text.
import { createRequire } from 'node:module';
import path from 'node:path';
import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';
import { TestScope, Timeline, raceTimeout } from '@extest-ui/page-objects/engine';
import { releaseInput } from '@extest-ui/page-objects/reset';
import type { Session } from '@extest-ui/session';
import { WebElement } from 'selenium-webdriver';
import { UnawaitedWork } from '../unawaited-work';
import { asLeniency } from '../unawaited';

export interface CodeRequest {
  /** The body of an async function, or one expression. */
  code: string;
  /** The names that are in scope for the code, with their values. */
  exports: Record<string, unknown>;
  /** In ms; 0 means none. */
  timeout: number;
}

const fileName = 'code';
const resultLimit = 20_000;
const timedOut = Symbol('time is up');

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

/** Formats a result. A page object refers to the whole driver, so only its class name is shown. */
function formatValue(value: unknown): string {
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

/** @param snapshot the screen as text. If the code uses one of its variables, the result says how to declare it. */
function describeFailure(error: unknown, snapshot: string = ''): string[] {
  if (!(error instanceof Error) && !(error as Error | undefined)?.message) return [`Error: ${formatValue(error)}`];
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
  const unawaitedWork = new UnawaitedWork(session);
  const stopListening = unawaitedWork.listen();
  unawaitedWork.track(scope);
  try {
    const running = scope.run(() => compile(code, Object.keys(inScope))(...Object.values(inScope)));
    const result = timeout > 0 ? await raceTimeout(timeout, running, timedOut) : await running;
    if (result === timedOut) {
      const pending = scope.timeline?.steps().findLast(({ duration }) => duration === undefined);
      throw new Error(
        `The code has not ended after ${timeout / 1000} s.${pending ? ` It was waiting in ${pending.text}.` : ''}`,
      );
    }
    const unawaited = (await unawaitedWork.collect(scope)).map(
      (rejection) => `Error: ${asLeniency(rejection).message}`,
    );
    const lines = [...(result === undefined ? [] : [`Result: ${formatValue(result)}`]), ...unawaited, ...notes];
    return { lines, isError: unawaited.length > 0 };
  } catch (error) {
    return { lines: [...describeFailure(error, snapshot), ...notes], isError: true };
  } finally {
    stopListening();
    // Calls that this code has left running must not act during the next snippet.
    const hadUnfinishedCalls = scope.unfinishedCalls.length > 0;
    scope.cancel();
    if (hadUnfinishedCalls) await releaseInput().catch(() => undefined);
  }
}
