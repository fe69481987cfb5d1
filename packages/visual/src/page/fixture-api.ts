// The API of `extest-ui/fixtures`. It only builds descriptions of fixtures; stage.ts renders them.

/** The names of VS Code's four standard themes. */
export const themeNames = ['dark', 'light', 'high-contrast', 'high-contrast-light'] as const;
/** One of VS Code's four standard themes, in which a fixture can be rendered. */
export type ThemeName = (typeof themeNames)[number];

/** The second argument of a fixture's `render` function. */
export interface RenderContext {
  /** Aborted when the fixture is removed. Pass it to `addEventListener` to have listeners cleaned up. */
  readonly signal: AbortSignal;
  /** The theme that the fixture is being rendered in. */
  readonly theme: ThemeName;
  /**
   * The messages posted through `acquireVsCodeApi()` since rendering began, oldest first. The array grows as they come.
   */
  readonly messages: readonly unknown[];
  /** The `defaultValue` of each of the fixture's `properties`, by name. */
  readonly props: Record<string, unknown>;
}

/** What a fixture's `render` function may return, to clean up or to delay the screenshot. */
export interface RenderResult {
  /** Called and awaited after the screenshot, once `signal` has been aborted and before the container is removed. */
  dispose?(): void | PromiseLike<void>;
  /** The screenshot waits for this promise. If it rejects, the fixture fails. */
  readonly ready?: PromiseLike<unknown>;
}

/** Controls how `extest visual` compares a fixture with its baseline, the approved image. */
export interface ScreenshotSettings {
  /**
   * The share of pixels that may differ, from 0 to 1. It overrides `--tolerance`. With neither, any change that a
   * person would see fails.
   */
  tolerance?: number;
  /** CSS selectors of elements in the container to paint over before comparing, such as a clock. */
  mask?: readonly string[];
}

/** Options that fixtures and groups share: their place in the tree of fixtures, and their labels. */
export interface GroupOptions {
  /**
   * The place in the tree of fixtures, such as `Forms/Button`, which begins each id. The default is the file's path in
   * the project. With a `/` at the end, the file's name is appended. It is ignored inside a group.
   */
  path?: string;
  /** Labels to filter by in `extest visual` and `extest explore`. All that a group contains inherits its labels. */
  labels?: readonly string[];
}

/** Describes a fixture: how to render a component, and in what surroundings. */
export interface FixtureOptions extends GroupOptions {
  /**
   * Puts the component into `container`. It may be async. The fixture is ready for its screenshot two animation frames
   * after this function and any `ready` promise that it returns have finished.
   */
  render(container: HTMLElement, context: RenderContext): RenderResult | void | PromiseLike<RenderResult | void>;
  /** Text that `extest explore` shows with the fixture, and that coding agents get in the list of fixtures. */
  description?: string;
  /** The theme to render in. The default is `dark`, or `light` if `background` is `light`. */
  theme?: ThemeName;
  /**
   * The theme's background for `editor` (the default), `sideBar` or `panel`, or any CSS colour. `dark` and `light` give
   * the editor's background, and choose the theme unless `theme` is set.
   */
  background?: 'editor' | 'sideBar' | 'panel' | 'dark' | 'light' | (string & {});
  /**
   * How the container is separated from the page; `shadow-dom` by default. Styles that the fixture's file imports apply
   * with all three.
   */
  isolation?: 'shadow-dom' | 'iframe' | 'none';
  /** The container's width in pixels. By default it fits its content. */
  width?: number;
  /** The container's height in pixels. By default it fits its content. */
  height?: number;
  /** The tolerance and the masks for comparing this fixture with its baseline. */
  screenshot?: ScreenshotSettings;
  /**
   * Further styles: CSS text, the URL of a style sheet, or a `CSSStyleSheet`. The file's imported styles also apply.
   */
  styles?: readonly (
    { type: 'css'; content: string } | { type: 'url'; href: string } | { type: 'adopted'; sheet: CSSStyleSheet }
  )[];
  /** Values that `render` gets as `context.props`. Each always has its `defaultValue`. */
  properties?: readonly { name: string; defaultValue: unknown }[];
  /**
   * With `page`, the container has the size of the first viewport, unless `width` or `height` is set; other viewports
   * are ignored. `mobile` is 390 by 844 pixels, `tablet` 768 by 1024, and `desktop` 1440 by 900.
   */
  displayMode?:
    | { type: 'component' }
    | { type: 'page'; viewports: readonly ('mobile' | 'tablet' | 'desktop' | { width: number; height: number })[] };
}

/**
 * One component in one state, as `defineFixture` returns it. Export it from a `.fixture.ts` file, or put it in a group.
 */
export interface Fixture {
  /** Tells a fixture from a group. */
  readonly kind: 'fixture';
  /** The options that the fixture was defined with. */
  readonly options: FixtureOptions;
}

/**
 * Named fixtures and nested groups, as `defineFixtureGroup`, `defineFixtureVariants` and the themed forms return them.
 */
export interface FixtureGroup {
  /** `extest explore` shows the members of a `group` in a column, and `variants` side by side. */
  readonly kind: 'group' | 'variants';
  /** The group's path and labels. */
  readonly options: GroupOptions;
  /** The members by name. Each name becomes a part of the ids beneath it. */
  readonly entries: Readonly<Record<string, Fixture | FixtureGroup>>;
}

/** Options for the `defineThemed...` functions, which repeat fixtures in several themes. */
export interface ThemedOptions extends GroupOptions {
  /** The themes to make a variant for. By default, `dark` and `light`. An empty list makes no variant. */
  themes?: readonly ThemeName[];
}

/** The arguments of a function that defines a group: the entries by name, with or without options before them. */
type Arguments<Options, Entry> = [entries: Record<string, Entry>] | [options: Options, entries: Record<string, Entry>];

function split<Options, Entry>(
  args: Arguments<Options, Entry>,
): { options: Partial<Options>; entries: Record<string, Entry> } {
  return args.length === 1 ? { options: {}, entries: args[0] } : { options: args[0], entries: args[1] };
}

function inThemes({ options }: Fixture, themes: readonly ThemeName[] = ['dark', 'light']): [ThemeName, Fixture][] {
  return themes.map((theme) => [theme, defineFixture({ ...options, theme })]);
}

function themed(entry: Fixture | FixtureGroup, themes: readonly ThemeName[] | undefined): FixtureGroup {
  if (entry.kind === 'fixture')
    return defineFixtureVariants({ path: entry.options.path }, Object.fromEntries(inThemes(entry, themes)));
  const entries = Object.entries(entry.entries).flatMap(([name, inner]): [string, Fixture | FixtureGroup][] => {
    if (inner.kind === 'fixture' && inner.options.theme) return [[name, inner]];
    if (entry.kind === 'group' || inner.kind !== 'fixture') return [[name, themed(inner, themes)]];
    return inThemes(inner, themes).map(([theme, fixture]) => [`${name} ${theme}`, fixture]);
  });
  return { ...entry, entries: Object.fromEntries(entries) };
}

/**
 * Defines a fixture: a component that is rendered in a browser page with VS Code's theme, but without VS Code. Export
 * the result from a `.fixture.ts` file, or put it in a group. Throws a `TypeError` if `render` is not a function.
 */
export function defineFixture(options: FixtureOptions): Fixture {
  if (typeof options?.render !== 'function')
    throw new TypeError('defineFixture takes an object with a function render(container, context).');
  return { kind: 'fixture', options };
}

/**
 * Groups fixtures and other groups. Each entry's name becomes a part of its id.
 * @param args the entries by name, optionally after the group's `path` and `labels`
 */
export function defineFixtureGroup(...args: Arguments<GroupOptions, Fixture | FixtureGroup>): FixtureGroup {
  return { kind: 'group', ...split(args) };
}

/**
 * Groups fixtures that `extest explore` shows side by side, such as the states of one component.
 * @param args the fixtures by name, optionally after the group's `path` and `labels`
 */
export function defineFixtureVariants(...args: Arguments<GroupOptions, Fixture>): FixtureGroup {
  return { kind: 'variants', ...split(args) };
}

/**
 * Defines a variant of one fixture for each of `themes`, by default `dark` and `light`. Each variant is named after its
 * theme, and the `theme` option is ignored.
 */
export function defineThemedFixture(options: FixtureOptions & ThemedOptions): FixtureGroup {
  return themed(defineFixture(options), options.themes);
}

/**
 * Like `defineFixtureGroup`, but each fixture, at any depth, gets a variant for each of `themes`, with an id such as
 * `Plain/dark`. A fixture that sets its own `theme` is left as it is.
 */
export function defineThemedFixtureGroup(...args: Arguments<ThemedOptions, Fixture | FixtureGroup>): FixtureGroup {
  return themed({ kind: 'group', ...split(args) }, split(args).options.themes);
}

/**
 * Like `defineFixtureVariants`, but each fixture is repeated for each of `themes`, with a name such as `Plain dark`. A
 * fixture that sets its own `theme` is left as it is.
 */
export function defineThemedFixtureVariants(...args: Arguments<ThemedOptions, Fixture>): FixtureGroup {
  return themed({ kind: 'variants', ...split(args) }, split(args).options.themes);
}
