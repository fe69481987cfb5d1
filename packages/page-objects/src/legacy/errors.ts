// ExTester's error classes, for code that throws or catches them. Page objects throw Selenium's errors instead, so each
// class with a Selenium counterpart also accepts that counterpart in `instanceof`.
import { error as seleniumErrors } from 'selenium-webdriver';

/** Facts about a failure, which an `ExTesterError` holds and prints after its message. */
export interface ErrorContext {
  /** The name of the page object that failed. */
  component?: string;
  /** What was being done, such as the name of a method. */
  action?: string;
  /** The version of the VS Code under test. */
  vscodeVersion?: string;
  /** The locator that was being used, as text. */
  locator?: string;
  /** Anything else that helps to explain the failure. */
  details?: string;
  /** The original error. It also becomes the error's standard `cause`. */
  cause?: Error;
}

/**
 * The base class of ExTester's errors, mainly for your own code to throw. For a missing element or a timeout, the
 * built-in page objects throw Selenium's errors, which are not instances of this class; `wrapError` converts them.
 */
export class ExTesterError extends Error {
  /** When the error was created. */
  readonly timestamp: Date = new Date();

  /** Creates an error whose `name` is that of its class. */
  constructor(
    message: string,
    /** The facts about the failure. It is empty by default. */
    readonly context: ErrorContext = {},
  ) {
    super(message, context.cause && { cause: context.cause });
    this.name = new.target.name;
  }

  /** Makes `instanceof` also accept the Selenium error that means the same as a subclass, where there is one. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const counterpart = counterparts.get(this);
    return (
      Function.prototype[Symbol.hasInstance].call(this, value) ||
      (counterpart !== undefined && value instanceof counterpart)
    );
  }

  /** The name and message, then each fact that the error holds on a line of its own, except the timestamp. */
  toDetailedString(): string {
    const { context, name, ...own } = this;
    const facts = Object.entries({ ...context, ...own, timestamp: undefined }).filter(
      ([, value]) => value !== undefined,
    );
    return [`${name}: ${this.message}`, ...facts.map(([key, value]) => `  ${key}: ${String(value)}`)].join('\n');
  }

  /** An alias of `toDetailedString`. */
  override toString(): string {
    return this.toDetailedString();
  }
}

/** An element is missing. Selenium's `NoSuchElementError`, which page objects throw, also passes `instanceof`. */
export class ElementNotFoundError extends ExTesterError {}
/** An element exists but is hidden. It is for your own code: no built-in page object throws it. */
export class ElementNotVisibleError extends ExTesterError {}
/** An element cannot take a click or keys. Selenium's error of the same name also passes `instanceof`. */
export class ElementNotInteractableError extends ExTesterError {}
/** An element has left the DOM. Selenium's `StaleElementReferenceError` also passes `instanceof`. */
export class StaleElementError extends ExTesterError {
  /** Selenium's name for this error, which is what suites and `WaitHelper.withRetry` look for. */
  override name: string = 'StaleElementReferenceError';
}
/** A stale element could not be found again. It is for your own code: no built-in page object throws it. */
export class ElementRecoveryError extends ExTesterError {}
/** A locator is not valid. Selenium's `InvalidSelectorError` also passes `instanceof`. */
export class LocatorError extends ExTesterError {}

/**
 * A wait has run out of time. Selenium's `TimeoutError`, which page objects throw, also passes `instanceof`, though it
 * has none of this class's properties.
 */
export class TimeoutError extends ExTesterError {
  /** Creates the error for a wait that was allowed `timeoutMs`. */
  constructor(
    message: string,
    /** The time that was allowed, in ms. It is 0 in an error from `wrapError`. */
    readonly timeoutMs: number,
    context?: ErrorContext,
  ) {
    super(message, context);
  }
}

/** Something cannot be done on this operating system. `MacTitleBar` throws it outside macOS. */
export class PlatformNotSupportedError extends ExTesterError {
  /** Creates the error for a platform, by default the current one. */
  constructor(
    message: string,
    /** The operating system, as `process.platform` names it. */
    readonly platform: string = process.platform,
    context?: ErrorContext,
  ) {
    super(message, context);
  }
}

/** Something needs another version of VS Code. It is for your own code: no built-in page object throws it. */
export class VersionNotSupportedError extends ExTesterError {
  /** Creates the error from the two versions, which it does not compare. */
  constructor(
    message: string,
    /** The version of VS Code that is needed. */
    readonly requiredVersion: string,
    /** The version of VS Code that is running. */
    readonly currentVersion: string,
    context?: ErrorContext,
  ) {
    super(message, context);
  }
}

/** An element lacks an attribute. It is for your own code: no built-in page object throws it. */
export class NullAttributeError extends Error {
  /** Always `'NullAttributeError'`. */
  override readonly name: string = 'NullAttributeError';
}

/** An operation on a breakpoint has failed. It is for your own code: no built-in page object throws it. */
export class BreakpointError extends Error {
  /** Always `'BreakpointError'`. */
  override readonly name: string = 'BreakpointError';
}

const counterparts = new Map<unknown, new (message: string) => Error>([
  [ElementNotFoundError, seleniumErrors.NoSuchElementError],
  [ElementNotInteractableError, seleniumErrors.ElementNotInteractableError],
  [StaleElementError, seleniumErrors.StaleElementReferenceError],
  [LocatorError, seleniumErrors.InvalidSelectorError],
  [TimeoutError, seleniumErrors.TimeoutError],
]);

const wrappers = new Map<string, typeof ExTesterError>([
  ['NoSuchElementError', ElementNotFoundError],
  ['ElementNotVisibleError', ElementNotVisibleError],
  ['ElementNotInteractableError', ElementNotInteractableError],
  ['ElementClickInterceptedError', ElementNotInteractableError],
  ['StaleElementReferenceError', StaleElementError],
]);

/**
 * Converts a Selenium error, by its `name`, into the matching subclass of `ExTesterError`, or into that class itself if
 * none matches. The result has the same message, and the original as its `cause`.
 */
export function wrapError(originalError: Error, context: ErrorContext): ExTesterError {
  const { name, message } = originalError;
  const fullContext = { ...context, cause: originalError };
  if (name === 'TimeoutError') return new TimeoutError(message, 0, fullContext);
  return new (wrappers.get(name) ?? ExTesterError)(message, fullContext);
}
