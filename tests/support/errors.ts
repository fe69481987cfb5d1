import { inspect } from 'node:util';
import { expect } from 'chai';

/** The error that a promise rejects with. It is a test failure if it resolves. */
export async function failureOf(promise: PromiseLike<unknown>): Promise<Error> {
  let value: unknown;
  try {
    value = await promise;
  } catch (error) {
    return error as Error;
  }
  return expect.fail(`Expected an error, but got: ${inspect(value, { depth: 0 })}`);
}

/** The error's message, with the time that it reports replaced by `N`. */
export async function messageOf(promise: PromiseLike<unknown>) {
  return (await failureOf(promise)).message.replace(/after [\d.]+ s/, 'after N s');
}
