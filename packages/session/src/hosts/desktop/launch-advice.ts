import { messageOf, SetupError } from '@extest-ui/setup';

export const doctorAdvice = 'To see what works here, run "extest doctor --launch" with the same editor flags.';
const webAdvice = 'To run the tests in a browser instead, pass --host web.';

/** Rethrows a failure to start desktop VS Code, with advice on `extest doctor` and the web host added once. */
export function failWithAdvice(cause: unknown): never {
  if (messageOf(cause).includes(doctorAdvice)) throw cause;
  throw new SetupError(messageOf(cause), [doctorAdvice, webAdvice], { cause });
}
