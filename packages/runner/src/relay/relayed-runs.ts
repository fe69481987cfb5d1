import type { ListedLeniency, Session } from '@extest-ui/session';
import type Mocha from 'mocha';
import type { Evidence } from '../evidence';
import { forgetUsersModules } from '../module-loading';
import { resetOrRestart, Supervisor } from '../supervisor';
import type { TestPlan } from '../test-plan';
import { runMocha, silentReporter } from '../test-run';
import { forwardEvents, type MochaEvent } from './events';

interface Listener {
  onEvent: (event: MochaEvent) => void;
  /** Called with the Mocha instance once the files have been loaded. */
  onLoad?: (mocha: Mocha) => void;
  onStart?: (runner: Mocha.Runner) => void;
}

/** Runs files in one editor repeatedly, each time with a new Mocha instance, and forwards its events as data. */
export class RelayedRuns {
  readonly #evidence = new WeakMap<Mocha.Runnable, Evidence>();
  readonly #supervisor: Supervisor;
  /** Never reloaded: root hooks and global fixtures hold these modules, and may share state with tests through them. */
  readonly #modulesOfConfig = new Set(Object.keys(require.cache));
  #hasRun = false;

  constructor(
    private readonly plan: TestPlan,
    private readonly session: Session,
    onLeniency: (leniency: ListedLeniency) => void,
  ) {
    this.#supervisor = new Supervisor(session, plan.options, { evidence: this.#evidence, onLeniency });
  }

  async run(files: readonly string[], { onEvent, onLoad, onStart }: Listener): Promise<void> {
    const { plan } = this;
    if (this.#hasRun && plan.options.repeatEach > 1) await this.#startAfresh();
    this.#hasRun = true;
    const mocha = plan.newMocha({ reporter: silentReporter });
    await plan.load(mocha, files);
    onLoad?.(mocha);
    await runMocha(mocha, (runner) => {
      onStart?.(runner);
      this.#supervisor.attach(runner);
      forwardEvents(runner, plan.install.Mocha, (event, subject) => {
        const evidence = event.error && this.#evidence.get(subject as Mocha.Runnable);
        if (evidence) this.#evidence.delete(subject as Mocha.Runnable);
        onEvent({ ...event, evidence });
      });
    });
    await this.#supervisor.finish();
  }

  /** Resets the modules and the editor, or a sound test could fail on what it left behind in the round before. */
  async #startAfresh(): Promise<void> {
    const { session, plan } = this;
    forgetUsersModules(this.#modulesOfConfig);
    await (session.loss || plan.options.isolate === 'restart' ? session.restart() : resetOrRestart(session));
  }
}
