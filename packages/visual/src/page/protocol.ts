// What the stage, which is the page that renders one fixture, offers to a run and to the explorer.
import type { Box } from '../compare/pixels';
import type { ThemeName } from './fixture-api';

export const routes = {
  stage: '/@extest/stage.html',
  stageScript: '/@extest/stage.js',
  explorerScript: '/@extest/explorer.js',
  files: '/@extest/files.json',
};

export const stageSize = { width: 1024, height: 768 };

/** What VS Code gives a webview. */
export interface Theme {
  variables: string;
  defaultStyles: string;
  classes: string[];
  data: Record<string, string>;
}

export type Themes = Record<ThemeName, Theme>;

export interface FixtureFile {
  path: string;
  url: string;
  names: string[];
}

export interface Listed {
  /** The names, with `/` between them. */
  id: string;
  names: string[];
  /** The last of those: the name of its export unless that is the default, and the keys that lead to it. */
  keys: string[];
  labels: string[];
  description?: string;
  theme: ThemeName;
  tolerance?: number;
  isVariant: boolean;
}

/** What goes before the fixture's own options. */
export interface View {
  theme?: ThemeName;
  width?: number;
}

export interface Still {
  area: Box;
  masks: Box[];
  messages: unknown[];
}

export interface Thrown {
  name: string;
  message: string;
  stack: string;
}

export type Outcome = { value: unknown } | { thrown: Thrown };

/** Told when the fixture's size, messages or errors have changed. */
export type Watcher = (state: Pick<Still, 'area' | 'messages'> & { error: Thrown | undefined }) => void;

export interface Stage {
  /** Loads a file. Its fixtures can be shown from then on. */
  list(file: FixtureFile): Promise<Listed[]>;
  /** Renders one, and holds it still. */
  show(id: string, view: View, timeout: number): Promise<Still>;
  still(): Promise<Still>;
  /** Takes it away. The page is clean if another can be shown in it just as in a new one. */
  clear(): Promise<{ leftovers: string[]; isClean: boolean }>;
  /** Renders one for a person to try. */
  play(id: string, view: View, watcher: Watcher): Promise<void>;
}

export interface StageWindow {
  stage: Stage;
}

export function describeThrown(thrown: unknown): Thrown {
  const { name = 'Error', message = String(thrown), stack = '' } = Object(thrown) as Partial<Error>;
  return { name, message, stack };
}
