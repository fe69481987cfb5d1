import type { SessionOptions, Storage } from '@extest-ui/session';
import type { ThemeName } from './page/fixture-api';

export interface Size {
  width: number;
  height: number;
}

/** What checks of fixtures and stories can be told, already parsed and checked. */
export interface VisualOptions {
  /** Glob patterns. Undefined means all fixture files of the project. */
  fixturePatterns: readonly string[] | undefined;
  viteConfig: string | undefined;
  /** A folder, or an address. */
  storybook: string | undefined;
  storySize: Size;
  /** For a story whose id ends in `-200`. */
  narrowStorySize: Size;
  storyGlobals: Readonly<Record<string, string>>;
  /** The theme of VS Code's that stories are given. With none, they have only their own styles. */
  storyTheme: ThemeName | undefined;
  /** Ids to leave out. A `*` stands for any text. */
  skip: readonly string[];
  /** If any are given, an id has to contain one of these texts, ignoring case. */
  filters: readonly string[];
  /** If any are given, a fixture or story has to have one of these labels. */
  labels: readonly string[];
  /** How many ms a fixture or story may take to render. With 0 there is no limit. */
  renderTimeout: number;
}

export interface VisualContext {
  options: SessionOptions & VisualOptions;
  /** The storage folder, which stays locked for as long as the work takes. */
  storage: Storage;
}
