import type * as vscode from 'vscode';
import { fromBase64, toBase64 } from '../base64';
import { type FileResponse, type FileService, mountScheme, type SearchScope, type TextQuery } from '../mount-protocol';
import { api } from './api';

type Scope = SearchScope & { folder: vscode.Uri };

/** Search providers are proposed API, so `@types/vscode` lacks them. */
interface ProposedSearch {
  registerFileSearchProvider(scheme: string, provider: object): vscode.Disposable;
  registerTextSearchProvider(scheme: string, provider: object): vscode.Disposable;
}

function placeOf({ authority, path }: vscode.Uri): string {
  return authority + path;
}

function typeOf(isFolder: boolean): vscode.FileType {
  return isFolder ? api.FileType.Directory : api.FileType.File;
}

/** The local folders that the server has mounted, as a file system that can be searched. */
export class MountedFiles implements vscode.FileSystemProvider {
  readonly #changes = new api.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.#changes.event;
  #pending = 0;

  constructor(private readonly address: string) {}

  get isBusy(): boolean {
    return this.#pending > 0;
  }

  register(): vscode.Disposable[] {
    const search = api.workspace as unknown as ProposedSearch;
    return [
      api.workspace.registerFileSystemProvider(mountScheme, this, { isCaseSensitive: true }),
      search.registerFileSearchProvider(mountScheme, this),
      search.registerTextSearchProvider(mountScheme, this),
    ];
  }

  watch(): vscode.Disposable {
    return new api.Disposable(() => undefined);
  }

  async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    const { isFolder, size, mtime } = await this.#request(uri, 'stat', placeOf(uri));
    return { type: typeOf(isFolder), size, mtime, ctime: mtime };
  }

  async readDirectory(uri: vscode.Uri): Promise<[string, vscode.FileType][]> {
    return (await this.#request(uri, 'readDirectory', placeOf(uri))).map(([name, isFolder]) => [
      name,
      typeOf(isFolder),
    ]);
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    return fromBase64(await this.#request(uri, 'readFile', placeOf(uri)));
  }

  async writeFile(uri: vscode.Uri, bytes: Uint8Array, options: { create: boolean; overwrite: boolean }): Promise<void> {
    const isNew = await this.#request(uri, 'writeFile', placeOf(uri), toBase64(bytes), options);
    this.#changes.fire([{ type: isNew ? api.FileChangeType.Created : api.FileChangeType.Changed, uri }]);
  }

  async createDirectory(uri: vscode.Uri): Promise<void> {
    await this.#request(uri, 'createDirectory', placeOf(uri));
    this.#changes.fire([{ type: api.FileChangeType.Created, uri }]);
  }

  async delete(uri: vscode.Uri): Promise<void> {
    await this.#request(uri, 'delete', placeOf(uri));
    this.#changes.fire([{ type: api.FileChangeType.Deleted, uri }]);
  }

  async rename(from: vscode.Uri, to: vscode.Uri, options: { overwrite: boolean }): Promise<void> {
    await this.#request(from, 'rename', placeOf(from), placeOf(to), options);
    this.#changes.fire([
      { type: api.FileChangeType.Deleted, uri: from },
      { type: api.FileChangeType.Created, uri: to },
    ]);
  }

  async provideFileSearchResults(
    { pattern }: TextQuery,
    { folder, includes, excludes, maxResults }: Scope,
  ): Promise<vscode.Uri[]> {
    const paths = await this.#request(folder, 'findFiles', placeOf(folder), pattern, {
      includes,
      excludes,
      maxResults,
    });
    return paths.map((path) => api.Uri.joinPath(folder, path));
  }

  async provideTextSearchResults(query: TextQuery, scope: Scope, progress: vscode.Progress<object>): Promise<object> {
    const { folder, includes, excludes, maxResults } = scope;
    const matches = await this.#request(folder, 'findText', placeOf(folder), query, { includes, excludes, maxResults });
    for (const { path, text, range } of matches) {
      const [startLine, startColumn, endLine, endColumn] = range;
      const preview = { text, matches: new api.Range(0, startColumn, endLine - startLine, endColumn) };
      progress.report({ uri: api.Uri.joinPath(folder, path), ranges: new api.Range(...range), preview });
    }
    return { limitHit: matches.length === maxResults };
  }

  async #request<Name extends keyof FileService>(
    subject: vscode.Uri,
    name: Name,
    ...args: Parameters<FileService[Name]>
  ): Promise<ReturnType<FileService[Name]>> {
    this.#pending++;
    try {
      const response = await fetch(this.address, { method: 'POST', body: JSON.stringify([name, ...args]) });
      const answer = (await response.json()) as FileResponse;
      if ('code' in answer) throw api.FileSystemError[answer.code](subject);
      if ('error' in answer) throw new Error(answer.error);
      return answer.value as ReturnType<FileService[Name]>;
    } finally {
      this.#pending--;
    }
  }
}
