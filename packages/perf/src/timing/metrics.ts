export interface Metric {
  title: string;
  unit: 'ms' | 'MB' | '';
  /** Whether it can fail a run. */
  isDecisive: boolean;
}

/** The built-in metrics. Their keys are stored in results and baselines, and so must not change. */
const builtIn = {
  complete: { title: 'time to complete', unit: 'ms', isDecisive: true },
  chatFirstToken: { title: 'chat: time to first token', unit: 'ms', isDecisive: true },
  chatComplete: { title: 'chat: time to complete', unit: 'ms', isDecisive: true },
  forcedReflows: { title: 'forced reflows', unit: '', isDecisive: true },
  longTasks: { title: 'long tasks', unit: '', isDecisive: true },
  longFrames: { title: 'long animation frames', unit: '', isDecisive: true },
  layouts: { title: 'layouts', unit: '', isDecisive: false },
  layoutDuration: { title: 'layout duration', unit: 'ms', isDecisive: false },
  styleRecalculations: { title: 'style recalculations', unit: '', isDecisive: false },
  heap: { title: "window's heap", unit: 'MB', isDecisive: false },
  activation: { title: 'activation', unit: 'ms', isDecisive: false },
} satisfies Record<string, Metric>;

export type Measures = Partial<Record<keyof typeof builtIn | `mark:${string}`, number>>;

export function metricOf(key: string): Metric {
  if (key.startsWith('mark:')) return { title: `mark: ${key.slice('mark:'.length)}`, unit: 'ms', isDecisive: true };
  return (builtIn as Record<string, Metric>)[key] ?? { title: key, unit: '', isDecisive: false };
}

/** The keys that any of these runs has, in display order: the time to complete, the marks, and then the rest. */
export function keysOf(all: readonly Measures[]): (keyof Measures)[] {
  const present = new Set(all.flatMap((measures) => Object.keys(measures)));
  const ordered = ['complete', ...[...present].filter((key) => key.startsWith('mark:')), ...Object.keys(builtIn)];
  return [...new Set(ordered)].filter((key) => present.has(key)) as (keyof Measures)[];
}
