// A floating window runs no script of VS Code's. The window that opened it creates its nodes and runs its timers.
import { structure } from './dom';

type View = typeof globalThis;

export function isFloating(): boolean {
  return window === top && document.querySelector(structure.floatingWindow) !== null;
}

/** The window whose script runs the workbench that this one shows. */
export function workbenchWindow(): View {
  return isFloating() ? (window.opener as View) : globalThis;
}

/** Makes `instanceof Element` and its like hold for nodes that the opener created. Every node class inherits this. */
export function acceptNodesOfOpener(): void {
  const opener = workbenchWindow();
  Object.defineProperty(Node, Symbol.hasInstance, {
    value(this: typeof Node, value: object): boolean {
      const types = [this, Reflect.get(opener, this.name) as typeof Node];
      return types.some(({ prototype }) => Object.prototype.isPrototypeOf.call(prototype, value));
    },
  });
}
