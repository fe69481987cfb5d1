import type * as vscode from 'vscode';
import { api } from './api';
import type { serviceBehind } from './services';

interface InputService {
  $validateInput: (text: string) => Promise<unknown>;
  showInput: unknown;
}

/**
 * Tracks whether the open quick input is busy or validating. The page shows the first only after 800 ms, and the second
 * never.
 */
export class QuickInputs {
  #shown: vscode.QuickInput | undefined;
  #validations = 0;

  /** @param findService undefined in a web worker, where validation therefore cannot be tracked */
  constructor(private findService: typeof serviceBehind | undefined) {
    // The inputs of all extensions inherit `show` from one class.
    const sample = api.window.createQuickPick();
    let base: vscode.QuickInput = sample;
    while (!Object.hasOwn(base, 'show')) base = Object.getPrototypeOf(base) as vscode.QuickInput;
    sample.dispose();
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with an input below
    const { show } = base;
    const follow = this.#follow.bind(this);
    base.show = function (this: vscode.QuickInput): void {
      follow(this);
      show.call(this);
    };
  }

  get isBusy(): boolean {
    return this.#shown?.busy ?? false;
  }

  get isValidating(): boolean {
    return this.#validations > 0;
  }

  /**
   * Starts tracking validation. Call it before the text changes. The first call is slow, so start-up does not make it.
   */
  followValidation(): void {
    const { findService } = this;
    this.findService = undefined;
    const service = findService?.<InputService>(api.window.showInputBox, ['$validateInput', 'showInput']);
    if (!service) return;
    const validate = service.$validateInput.bind(service);
    service.$validateInput = (text): Promise<unknown> => {
      this.#validations++;
      return validate(text).finally(() => this.#validations--);
    };
  }

  #follow(input: vscode.QuickInput): void {
    this.#shown = input;
    const listener = input.onDidHide(() => {
      if (this.#shown === input) this.#shown = undefined;
      listener.dispose();
    });
  }
}
