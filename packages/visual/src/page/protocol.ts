// The stage is the browser page that renders one fixture at a time (stage.ts). This is its interface to
// `extest visual`, `extest mcp` and the explorer.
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

/** What a run and the explorer know of a fixture. */
export interface FixtureInfo {
  /** The names, with `/` between them. */
  id: string;
  names: string[];
  /** The tail of `names`: the export's name unless it is the default, and the group keys that lead to the fixture. */
  keys: string[];
  labels: string[];
  description?: string;
  theme: ThemeName;
  tolerance?: number;
  isVariant: boolean;
}

/** Overrides the fixture's own options. */
export interface ViewOverrides {
  theme?: ThemeName;
  width?: number;
}

/** What a screenshot of a frozen fixture needs: its area and masks. Also the messages that it has posted. */
export interface CaptureInfo {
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
export type Watcher = (state: Pick<CaptureInfo, 'area' | 'messages'> & { error: Thrown | undefined }) => void;

export interface Stage {
  /** Loads a file. Its fixtures can be shown from then on. */
  list(file: FixtureFile): Promise<FixtureInfo[]>;
  /** Renders a fixture, and freezes it for a screenshot. */
  show(id: string, view: ViewOverrides, timeout: number): Promise<CaptureInfo>;
  /** Freezes and measures the fixture again, for another screenshot. */
  prepareCapture(): Promise<CaptureInfo>;
  /** Removes the fixture. `isClean` says that the page is unchanged, so the next fixture can reuse it. */
  clear(): Promise<{ leftovers: string[]; isClean: boolean }>;
  /** Renders a fixture for a person to interact with, without freezing it. */
  play(id: string, view: ViewOverrides, watcher: Watcher): Promise<void>;
}

export interface StageWindow {
  stage: Stage;
}

export function describeThrown(thrown: unknown): Thrown {
  const { name = 'Error', message = String(thrown), stack = '' } = Object(thrown) as Partial<Error>;
  return { name, message, stack };
}
