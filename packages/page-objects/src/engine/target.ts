import { By, type Locator, type WebElement } from 'selenium-webdriver';
import type { Branch, Path, Query, ResolvedNode, PathSegment } from '../in-page/protocol';
import { type FramePath, topFrame } from './frames';

/** The locator as a query that the page can run. Undefined for link texts and functions, which need WebDriver. */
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
  /** What error messages call the target, with no article: `status bar`, `tab "a.txt"`. */
  name: string;
  parent?: Target;
  /** The target's frame. Give a function if the frame is known only after the calls already queued have run. */
  frame?: FramePath | (() => FramePath);
  segment?: PathSegment;
  /** Finds the node, for a target that only WebDriver can find, or that the test gave us as an element. */
  element?: () => Promise<WebElement>;
  /** What has to settle before `element` can answer. */
  pending?: PromiseLike<unknown>;
  /** A line to add to the error if the target is missing. */
  advice?: string;
  /** Brings the target on screen. It runs before each question about the target or its descendants. */
  reveal?: () => Promise<void>;
}

export type TargetFlags = Pick<PathSegment, 'closable' | 'endsWithNode'> & Pick<TargetOptions, 'advice'>;

/** Describes how to find something in the window. It is looked up afresh at each use, so it cannot go stale. */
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

  /** A target in the workbench's top frame, whichever frame the driver is in. */
  static inWorkbench(name: string, locator: Locator, { advice, ...segment }: TargetFlags = {}): Target {
    return new Target({ name, advice, segment: { ...segment, query: requireQuery(locator) } });
  }

  part(name: string, locator: Locator, { advice, ...segment }: TargetFlags = {}): Target {
    return new Target({ name, advice, parent: this, segment: { ...segment, query: requireQuery(locator) } });
  }

  /** Makes this target stand for `other`, which must be its sibling. */
  become(other: Target): void {
    this.#segment = { ...other.#segment };
  }

  async reveal(): Promise<void> {
    for (const target of this.selfAndAncestors) if (target.#reveal) await target.#reveal();
  }

  get frame(): FramePath {
    return (typeof this.#frame === 'function' ? this.#frame() : this.#frame) ?? this.parent?.frame ?? topFrame;
  }

  /** This target and its ancestors, outermost first. */
  get selfAndAncestors(): Target[] {
    return [...(this.parent?.selfAndAncestors ?? []), this];
  }

  /** The target's place in its tree, if it is a row of one. */
  get branch(): Branch | undefined {
    return this.#segment.branch;
  }

  /** This target, and up to `count` of those that followed it when their list was read. */
  withNextSiblings(count: number): Target[] {
    return this.#next && count > 0 ? [this, ...this.#next.withNextSiblings(count - 1)] : [this];
  }

  linkAfter(previous: Target | undefined): void {
    if (previous) previous.#next = this;
  }

  get isFoundByDriver(): boolean {
    return this.selfAndAncestors.some((target) => target.#element);
  }

  /** Whether the target has ever been found. If so, an error says that it is gone, not that there is none. */
  get wasSeen(): boolean {
    return this.#segment.node !== undefined;
  }

  get selector(): string | undefined {
    const { query } = this.#segment;
    return query && describeQuery(query);
  }

  /** The target's name, with its parent's where that helps: `close button of tab "a.txt"`. */
  get fullName(): string {
    const owner = this.parent?.fullName;
    return owner && !this.name.includes('"') && owner !== this.name
      ? `${this.name} of ${withArticle(owner)}`
      : this.name;
  }

  /** The path to send to the page, and the elements that its segments refer to. */
  async route(): Promise<{ path: Path; elements: WebElement[] }> {
    const path: PathSegment[] = [];
    const elements: WebElement[] = [];
    for (const target of this.selfAndAncestors) {
      if (target.#element) path.push({ element: elements.push(await target.#element()) - 1 });
      else path.push(target.#segment);
    }
    return { path, elements };
  }

  /** Remembers the nodes that the page found. Next time, the page prefers them to other nodes that look the same. */
  rememberNodes(nodes: readonly (ResolvedNode | null)[]): void {
    for (const [index, target] of this.selfAndAncestors.entries()) Object.assign(target.#segment, nodes[index]);
  }
}

/** `the status bar`, but `tab "a.txt"`. */
export function withArticle(name: string): string {
  return /^[\w ]+ "/.test(name) && !name.split('"')[0]?.includes(' of ') ? name : `the ${name}`;
}
