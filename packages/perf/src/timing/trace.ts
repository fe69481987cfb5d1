import { waitFor } from '@extest-ui/page-objects';
import type { Session } from '@extest-ui/session';
import { sendDevToolsCommand } from '../devtools';

interface TraceEvent {
  name: string;
  ts: number;
  args?: { beginData?: { stackTrace?: { url?: string }[] }; data?: { message?: string } };
}

const flushTimeout = 60_000;

export async function startTrace(session: Session): Promise<void> {
  const includedCategories = ['devtools.timeline', 'disabled-by-default-devtools.timeline.stack'];
  await sendDevToolsCommand(session, 'Tracing.start', {
    transferMode: 'ReturnAsStream',
    traceConfig: { includedCategories, excludedCategories: ['*'] },
  });
}

/** Ends the trace, and yields its lines, each with one event. The whole trace may not fit into a string. */
async function* linesOfTrace(session: Session): AsyncGenerator<string> {
  await sendDevToolsCommand(session, 'Tracing.end');
  const announcement = async (): Promise<string | false> =>
    /"stream":"(.+?)"/.exec((await session.driver.manage().logs().get('devtools')).at(-1)?.message ?? '')?.[1] ?? false;
  const handle = await waitFor(announcement, {
    timeout: flushTimeout,
    message: 'The browser has not handed over its trace',
  });
  for (let rest = '', isOver = false; !isOver;) {
    const { data, eof } = await sendDevToolsCommand<{ data: string; eof: boolean }>(session, 'IO.read', {
      handle,
      size: 4_000_000,
    });
    const lines = (rest + data).split('\n');
    rest = eof ? '' : (lines.pop() as string);
    isOver = eof;
    yield* lines;
  }
}

/**
 * Counts the layouts that scripts have forced since `startProbe`, in webviews too. A forced layout is one that has a
 * stack. Those of our own scripts do not count.
 */
export async function countForcedReflows(session: Session): Promise<number> {
  const forcedAt: number[] = [];
  let began = 0;
  for await (const line of linesOfTrace(session)) {
    if (!/"name":"(Layout|TimeStamp)"/.test(line)) continue;
    const { name, ts, args } = JSON.parse(line.replace(/,$|\],"metadata":.*/, '')) as TraceEvent;
    const origin = args?.beginData?.stackTrace?.[0]?.url;
    if (args?.data?.message === 'extest-ui begins') began = ts;
    if (name === 'Layout' && origin && !origin.startsWith('extest-ui-')) forcedAt.push(ts);
  }
  return forcedAt.filter((time) => time > began).length;
}
