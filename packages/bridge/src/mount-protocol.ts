// How the companion extension asks the standalone host's server about mounted files.
// A place is the authority and the path of a URI, such as `mount/src/main.ts`.

/** The same scheme as `@vscode/test-web` uses, since existing tests may look for it. */
export const mountScheme = 'vscode-test-web';

export interface Stats {
  isFolder: boolean;
  size: number;
  mtime: number;
}

export interface SearchScope {
  includes: string[];
  excludes: string[];
  maxResults?: number;
}

export interface TextQuery {
  pattern: string;
  isRegExp?: boolean;
  isCaseSensitive?: boolean;
  isWordMatch?: boolean;
}

export interface TextMatch {
  /** Relative to the folder that was searched. */
  path: string;
  /** The lines that the match lies on. */
  text: string;
  range: [startLine: number, startColumn: number, endLine: number, endColumn: number];
}

/** The names of VS Code's own file system errors. */
export type FileErrorCode = 'FileNotFound' | 'FileExists' | 'FileNotADirectory' | 'FileIsADirectory' | 'NoPermissions';

/** File contents are in Base64. */
export interface FileService {
  stat(place: string): Stats;
  readDirectory(place: string): [name: string, isFolder: boolean][];
  readFile(place: string): string;
  /** Says whether the file is new. */
  writeFile(place: string, content: string, options: { create: boolean; overwrite: boolean }): boolean;
  createDirectory(place: string): void;
  delete(place: string): void;
  rename(from: string, to: string, options: { overwrite: boolean }): void;
  /** The paths, relative to the folder, that contain the pattern's letters in order. */
  findFiles(folder: string, pattern: string, scope: SearchScope): string[];
  findText(folder: string, query: TextQuery, scope: SearchScope): TextMatch[];
}

export type FileResponse = { value: unknown } | { code: FileErrorCode } | { error: string };
