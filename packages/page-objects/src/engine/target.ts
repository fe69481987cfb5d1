import { By, type Locator, type WebElement } from 'selenium-webdriver';
import type { Branch, Path, Query, ResolvedNode, PathSegment } from '../in-page/protocol';
import { type FramePath, topFrame } from './frames';

/** The locator as the page can run it. Link texts and functions only WebDriver can. */
export function queryOf(locator: Locator): Query | undefined {
  if (typeof locator === 'function') return undefined;
  if (!('using' in locator)) {
    const [kind, value] = (Object.entries(locator)[0] ?? []) as [string, string];
    const make = (By as unknown as Record<string, ((value: string) => Locator) | undefined>)[kind];
    return typeof make === 'function' ? queryOf(make(value)) : undefined;
  }
  const { using, value } = locator;
  if (using === 'css selector' || using === 'tag name') return { css: value };
  return using === 'xpath' ? { xpath: value } : undefined;
}

export function requireQuery(locator: Locator): Query {
  const query = queryOf(locator);
  if (!query) throw new TypeError(`Only CSS and XPath locators can be used here, not ${describeLocator(locator)}.`);
  return query;
}

export function describeQuery(query: Query): string {
  return 'css' in query ? query.css : 'xpath' in query ? query.xpath : query.description;
}

export function describeLocator(locator: Locator): string {
  const query = queryOf(locator);
  if (query) return describeQuery(query);
  return typeof locator === 'function' ? 'a locator function' : JSON.stringify(locator);
}

interface TargetOptions {
  /** What errors call it, with no article: `status bar`, `tab "a.txt"`. */
  name: string;
  parent?: Target;
  /** A function for a frame that is known only once the calls made so far have run. */
  frame?: FramePath | (() => FramePath);
  segment?: PathSegment;
  /** For a thing that only WebDriver can find, or that was handed to us as an element. */
  element?: () => Promise<WebElement>;
  /** What has to settle before `element` can answer. */
  pending?: PromiseLike<unknown>;
  advice?: string;
  /** Brings it on screen, before a question about it or about anything in it. */
  reveal?: () => Promise<void>;
}

export type TargetFlags = Pick<PathSegment, 'closable' | 'endsWithNode'> & Pick<TargetOptions, 'advice'>;

/** A description of a thing in the window. It is looked up afresh at each use, so it cannot go stale. */
export class Target {
  readonly name: string;
  readonly parent: Target | undefined;
  readonly pending: PromiseLike<unknown> | undefined;
  readonly advice: string | undefined;
  #next: Target | undefined;
  readonly #frame: TargetOptions['frame'];
  readonly #reveal: TargetOptions['reveal'];
  #segment: PathSegment;
  readonly #element: TargetOptions['element'];

  constructor({
    name,
    parent,
    frame,
    segment = {},
    element,
    pending = parent?.pending,
    advice,
    reveal,
  }: TargetOptions) {
    this.#reveal = reveal;
    this.name = name;
    this.parent = parent;
    this.pending = pending;
    this.#frame = frame;
    this.advice = advice;
    this.#segment = { ...segment };
    this.#element = element;
  }

  /** Something in the workbench itself, whichever frame the driver is in. */
  static inWorkbench(name: string, locator: Locator, { advice, ...segment }: TargetFlags = {}): Target {
    return new Target({ name, advice, segment: { ...segment, query: requireQuery(locator) } });
  }

  part(name: string, locator: Locator, { advice, ...segment }: TargetFlags = {}): Target {
    return new Target({ name, advice, parent: this, segment: { ...segment, query: requireQuery(locator) } });
  }

  /** From now on it stands for that sibling of its own. */
  become(other: Target): void {
    this.#segment = { ...other.#segment };
  }

  async reveal(): Promise<void> {
    for (const target of this.selfAndAncestors) if (target.#reveal) await target.#reveal();
  }

  get frame(): FramePath {
    return (typeof this.#frame === 'function' ? this.#frame() : this.#frame) ?? this.parent?.frame ?? topFrame;
  }

  /** This and the things that it lies in, outermost first. */
  get selfAndAncestors(): Target[] {
    return [...(this.parent?.selfAndAncestors ?? []), this];
  }

  /** Where it sits, if it is a row of a tree. */
  get branch(): Branch | undefined {
    return this.#segment.branch;
  }

  /** Itself, and up to so many of those that came after it in its list. */
  withNextSiblings(count: number): Target[] {
    return this.#next && count > 0 ? [this, ...this.#next.withNextSiblings(count - 1)] : [this];
  }

  linkAfter(previous: Target | undefined): void {
    if (previous) previous.#next = this;
  }

  get isFoundByDriver(): boolean {
    return this.selfAndAncestors.some((target) => target.#element);
  }

  /** Whether it has ever been found. */
  get wasSeen(): boolean {
    return this.#segment.node !== undefined;
  }

  get selector(): string | undefined {
    const { query } = this.#segment;
    return query && describeQuery(query);
  }

  /** Its name, with that of its owner where that helps: `close button of tab "a.txt"`. */
  get fullName(): string {
    const owner = this.parent?.fullName;
    return owner && !this.name.includes('"') && owner !== this.name
      ? `${this.name} of ${withArticle(owner)}`
      : this.name;
  }

  /** The way to it, and the elements that have to be sent along. */
  async route(): Promise<{ path: Path; elements: WebElement[] }> {
    const path: PathSegment[] = [];
    const elements: WebElement[] = [];
    for (const target of this.selfAndAncestors) {
      if (target.#element) path.push({ element: elements.push(await target.#element()) - 1 });
      else path.push(target.#segment);
    }
    return { path, elements };
  }

  /** Remembers the nodes that the page found, which it then prefers to their look-alikes. */
  rememberNodes(nodes: readonly (ResolvedNode | null)[]): void {
    for (const [index, target] of this.selfAndAncestors.entries()) Object.assign(target.#segment, nodes[index]);
  }
}

/** `the status bar`, but `tab "a.txt"`. */
export function withArticle(name: string): string {
  return /^[\w ]+ "/.test(name) && !name.split('"')[0]?.includes(' of ') ? name : `the ${name}`;
}
