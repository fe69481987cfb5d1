import { nextFrame } from './changes';
import { queryAll, structure } from './dom';
import type { Query } from './protocol';

/** The pixels that VS Code scrolls for a unit of wheel delta by default. `scrollTo` measures each list's real ratio. */
const nominalPixelsPerDelta = 50 / 120;
const pixelsPerDelta = new WeakMap<Element, number>();
const correctionLimit = 4;

export function indexOf(row: Element): number {
  return Number(row.getAttribute(structure.rowIndexAttribute));
}

interface ScanPlan {
  deadline: number;
  from?: number;
  visit: (row: Element) => boolean;
  /** Called with the last row of each page. It may scroll ahead, and return a later row to visit next. */
  skipAhead?: (last: Element) => Promise<Element | undefined>;
}

/** One of VS Code's lists, which hold only the rows in view and scroll only for wheel events. */
export class VirtualList {
  private constructor(
    private readonly scroller: HTMLElement,
    private readonly content: HTMLElement,
    private readonly list: Element,
  ) {}

  static around(row: Element | undefined): VirtualList | undefined {
    const list = row?.closest(structure.list);
    const scroller = list?.querySelector<HTMLElement>(structure.listScroller);
    const content = list?.querySelector<HTMLElement>(structure.listRows);
    return list && scroller && content?.contains(row ?? null) ? new VirtualList(scroller, content, list) : undefined;
  }

  get position(): number {
    return -Number.parseFloat(this.content.style.top) || 0;
  }

  /** In some lists the scroller is as tall as all the rows, and it is the list that clips it. */
  get height(): number {
    return Math.min(this.list.clientHeight, this.scroller.clientHeight);
  }

  /** The number of rows, estimated from the height of those in the DOM. */
  get length(): number {
    const heights = [...this.content.children].map((row) => (row as HTMLElement).offsetHeight);
    const rowHeight = heights.reduce((sum, height) => sum + height, 0) / heights.length;
    return rowHeight > 0 ? Math.round(Number.parseFloat(this.content.style.height) / rowHeight) : 0;
  }

  get #end(): number {
    return Math.max(0, Number.parseFloat(this.content.style.height) - this.height);
  }

  async scrollTo(wanted: number): Promise<void> {
    const goal = Math.max(0, Math.min(wanted, this.#end));
    for (let corrections = 0; corrections < correctionLimit && Math.abs(goal - this.position) >= 1; corrections++) {
      const start = this.position;
      const delta = (goal - start) / (pixelsPerDelta.get(this.list) ?? nominalPixelsPerDelta);
      const wholeDelta = Math.round(delta) || Math.sign(delta);
      const event = new WheelEvent('wheel', { deltaY: wholeDelta, cancelable: true });
      this.scroller.dispatchEvent(Object.defineProperty(event, 'wheelDeltaY', { value: -wholeDelta }));
      if (this.position === start) await this.#smoothScrollEnd();
      if (this.position === start) return;
      const ranIntoAnEnd = this.position <= 0 || this.position >= this.#end;
      if (!ranIntoAnEnd && Math.abs(wholeDelta) > 50)
        pixelsPerDelta.set(this.list, (this.position - start) / wholeDelta);
    }
  }

  /** With `workbench.list.smoothScrolling` on, the list moves over the next frames instead of at once. */
  async #smoothScrollEnd(): Promise<void> {
    for (let stillFrames = 0; stillFrames < 2;) {
      const before = this.position;
      await nextFrame();
      stillFrames = this.position === before ? stillFrames + 1 : 0;
    }
  }

  /** Brings a row that is in the DOM fully into view, clear of the parent rows that stick to the top. */
  async reveal(row: Element): Promise<void> {
    const viewBox = this.list.getBoundingClientRect();
    const viewBottom = viewBox.top + this.height;
    const viewTop = this.list.querySelector(structure.listStickyRows)?.getBoundingClientRect().bottom ?? viewBox.top;
    const { top, bottom } = row.getBoundingClientRect();
    if (top < viewTop - 1) await this.scrollTo(this.position + top - viewTop);
    else if (bottom > viewBottom + 1) await this.scrollTo(this.position + Math.min(bottom - viewBottom, top - viewTop));
  }

  /** Scrolls until the row with that index is in the DOM, estimating its position from the rows in view. */
  async scrollToIndex(index: number): Promise<void> {
    for (let hops = 0; hops < 2 * correctionLimit; hops++) {
      // A notebook keeps the webview of its outputs among its rows.
      const rows = [...this.content.children]
        .filter((row) => row.hasAttribute(structure.rowIndexAttribute))
        .sort((first, second) => indexOf(first) - indexOf(second)) as HTMLElement[];
      const first = rows[0];
      const last = rows.at(-1);
      if (!first || !last || rows.some((row) => indexOf(row) === index)) return;
      const rowHeight = (last.offsetTop + last.offsetHeight - first.offsetTop) / (indexOf(last) - indexOf(first) + 1);
      const before = this.position;
      await this.scrollTo(first.offsetTop + (index - indexOf(first)) * rowHeight - this.height / 2);
      if (this.position === before) return;
    }
  }

  /**
   * Calls `visit` with each row once, from an index on, until it returns true or the deadline passes. If the scan gets
   * to the end instead, the list is scrolled back to where it was.
   * @returns whether `visit` returned true or the last row was reached
   */
  async scan(scope: Element | Document, query: Query, plan: ScanPlan): Promise<boolean> {
    const { deadline, from = 0, visit, skipAhead } = plan;
    const start = this.position;
    await (from === 0 ? this.scrollTo(0) : this.scrollToIndex(from));
    let nextIndex = from;
    while (performance.now() < deadline) {
      const rows = queryAll(scope, query).filter((row) => this.content.contains(row) && indexOf(row) >= nextIndex);
      for (const row of rows.sort((first, second) => indexOf(first) - indexOf(second))) {
        nextIndex = indexOf(row) + 1;
        if (visit(row)) return true;
      }
      const before = this.position;
      const last = rows.at(-1);
      const later = last && (await skipAhead?.(last));
      if (later && visit(later)) return true;
      await this.scrollTo(before + this.height);
      if (this.position <= before) {
        const sawLastRow = this.content.querySelector(structure.lastRow) !== null;
        await this.scrollTo(start);
        return sawLastRow;
      }
    }
    return false;
  }
}
