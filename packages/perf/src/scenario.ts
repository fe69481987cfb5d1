export interface ScenarioContext {
  /** From 0. Under `extest perf` it counts the runs, each in a new editor. Under `extest leak`, 0 is the warm-up. */
  readonly iteration: number;
  /** Records under that name the time since `run` began, or the given ms. */
  readonly mark: (name: string, duration?: number) => void;
}

export interface Scenario {
  name: string;
  /** Once for each editor, and not measured. */
  setup?(): unknown;
  run(context: ScenarioContext): unknown;
  /** Once for each editor, before it is closed. */
  teardown?(): unknown;
}

/** Gives a scenario its types. A file's default export is one, or a list of them. */
export function defineScenario(scenario: Scenario): Scenario {
  return scenario;
}
