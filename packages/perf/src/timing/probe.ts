// These run in the workbench's page, and are sent there as source.

export interface Readings {
  longTasks: number;
  longFrames: number;
  /** Both chat times are those of the first request that the Chat view has answered. */
  chatFirstToken?: number;
  chatComplete?: number;
}

export type ChatSelectors = Record<'view' | 'response' | 'answer' | 'loading', string>;

interface Probed {
  extestProbe?: () => Promise<Readings>;
}

/**
 * The editor goes on working for some seconds after it is ready. Resolves when it has been idle for a moment, or gives
 * up.
 */
export async function untilIdle(): Promise<void> {
  const wanted = 400;
  const deadline = performance.now() + 10_000;
  for (let idleSince = performance.now(); performance.now() < Math.min(deadline, idleSince + wanted);) {
    // A timer that fires late shows that the page was busy.
    const before = performance.now();
    await new Promise((resolve) => setTimeout(resolve, 10));
    if (performance.now() - before > 30) idleSince = performance.now();
  }
}

export function startProbe(chat: ChatSelectors): void {
  console.timeStamp('extest-ui begins');
  const readings: Readings = { longTasks: 0, longFrames: 0 };
  const starts = { longTasks: [] as number[], longFrames: [] as number[] };
  for (const key of ['longTasks', 'longFrames'] as const) {
    const observer = new PerformanceObserver((list) =>
      starts[key].push(...list.getEntries().map(({ startTime }) => startTime)),
    );
    observer.observe({ type: key === 'longTasks' ? 'longtask' : 'long-animation-frame' });
  }

  // A chat request is timed from the last key or click before its response appears. Nothing here forces a layout.
  let sentAt = 0;
  let isAnswering = false;
  const watcher = new MutationObserver(() => {
    const response = [...document.querySelectorAll(chat.response)].at(-1);
    const isLoading = Boolean(response?.matches(chat.loading) || response?.querySelector(chat.loading));
    isAnswering ||= isLoading;
    if (isAnswering && response?.querySelector(chat.answer)?.textContent?.trim())
      readings.chatFirstToken ??= performance.now() - sentAt;
    if (!isAnswering || isLoading) return;
    readings.chatComplete = performance.now() - sentAt;
    watcher.disconnect();
  });
  const onInput = ({ target, timeStamp }: Event): void => {
    const view = isAnswering ? undefined : (target as Element).closest?.(chat.view);
    if (!view) return;
    sentAt = timeStamp;
    watcher.observe(view, { subtree: true, childList: true, characterData: true, attributeFilter: ['class'] });
  };
  for (const type of ['keydown', 'pointerup']) addEventListener(type, onInput, true);

  (window as Probed).extestProbe = async (): Promise<Readings> => {
    const afterFrame = (): Promise<unknown> =>
      new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    await afterFrame().then(afterFrame);
    // The browser reports a long frame some time after showing it. So cause one on purpose and wait for its entry: by
    // then, all the earlier entries have arrived.
    const endedAt = performance.now();
    const longFrame = 60;
    const timeout = 3000;
    await afterFrame();
    for (const until = performance.now() + longFrame; performance.now() < until;);
    document.body.animate({ opacity: [0.99, 1] }, longFrame);
    while (!starts.longFrames.some((start) => start >= endedAt) && performance.now() < endedAt + timeout)
      await afterFrame();
    const before = (times: number[]): number => times.filter((start) => start < endedAt).length;
    return { ...readings, longTasks: before(starts.longTasks), longFrames: before(starts.longFrames) };
  };
}

/** The probe's readings. Undefined if the window has been reloaded since `startProbe`. */
export function readProbe(): Promise<Readings> | undefined {
  return (window as Probed).extestProbe?.();
}
