/** The argument of a scenario's `run` function. */
export interface ScenarioContext {
  /**
   * The number of this call of `run`, from 0. `extest perf` counts each side's runs, each in a new editor.
   * `extest leak` counts the calls in one editor, and 0 is the warm-up.
   */
  readonly iteration: number;
  /**
   * Records an intermediate time for `extest perf` to compare: the time since `run` began, or else `duration`, in ms.
   * It throws if a name is used twice in one run. Under `extest leak` it does nothing.
   */
  readonly mark: (name: string, duration?: number) => void;
}

/**
 * A sequence of UI actions that `extest perf` times and `extest leak` repeats. A scenario file exports one, or an array
 * of them, as its default export.
 */
export interface Scenario {
  /** Identifies the scenario in reports, in baselines and on the command line. It has to be unique. */
  name: string;
  /** Runs once in each editor, before `run`, and is not measured. It may be async. */
  setup?(): unknown;
  /**
   * The actions to measure. It may be async. `extest perf` calls it once in each editor, and `extest leak` many times
   * in one editor, so it should leave the UI as it found it.
   */
  run(context: ScenarioContext): unknown;
  /**
   * Runs once before each editor is closed, even if `setup` or `run` has failed, and is not measured. It may be async.
   */
  teardown?(): unknown;
}

/**
 * Returns the scenario unchanged, so that TypeScript checks it and infers the type of the argument of `run`. Export the
 * result, or an array of results, as a scenario file's default export.
 */
export function defineScenario(scenario: Scenario): Scenario {
  return scenario;
}
