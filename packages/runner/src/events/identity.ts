import type Mocha from 'mocha';
import type { TestOptions } from '../options';
import { placeOf } from '../selection/declarations';
import type { TestIdentity } from './protocol';

export function identityOf(runnable: Mocha.Runnable, { configuration }: TestOptions): TestIdentity {
  const place = placeOf(runnable);
  return {
    titles: runnable.titlePath(),
    file: runnable.file ?? runnable.ctx?.currentTest?.file ?? '',
    declaredAt: place && { file: place.file, line: place.line },
    configuration: configuration?.label,
    ...((runnable as { type?: string }).type === 'hook' && { isHook: true }),
  };
}
