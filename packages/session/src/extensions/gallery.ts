import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fetchFromGallery, idOf, type Manifest, parseExtensionId, SetupError, type Vsix, warn } from '@extest-ui/setup';
import type { VSCodeInstallation } from '../hosts/host';
import type { SessionOptions } from '../options';

function builtInIds({ builtInExtensions }: VSCodeInstallation): string[] {
  return readdirSync(builtInExtensions).flatMap((name) => {
    try {
      return idOf(JSON.parse(readFileSync(path.join(builtInExtensions, name, 'package.json'), 'utf8')) as Manifest);
    } catch {
      return []; // Not every folder there is an extension.
    }
  });
}

/** Gets extensions from the gallery that goes with an editor. */
export class Gallery {
  constructor(
    private readonly options: SessionOptions,
    private readonly editor: VSCodeInstallation,
  ) {}

  /** @param name `publisher.name`, with or without `@version` */
  async fetch(name: string, preRelease: boolean): Promise<Vsix> {
    const { context } = this.options;
    const gallery = context.mirrors.gallery ?? this.editor.gallery;
    return fetchFromGallery(context, {
      ...parseExtensionId(name),
      gallery,
      preRelease,
      editorVersion: this.editor.version,
      platform: this.editor.host === 'standalone' ? 'web' : undefined,
    });
  }

  /**
   * Fetches the extensions' direct and indirect dependencies and pack members, except those that the editor has. Unless
   * `required` is set, a failure is only a warning, since a later command may install the extension from a file.
   */
  async dependenciesOf(
    manifests: readonly Manifest[],
    installed: Iterable<string>,
    { required }: { required: boolean },
  ): Promise<Vsix[]> {
    const needsOf = ({ extensionDependencies = [], extensionPack = [] }: Manifest): string[] => [
      ...extensionDependencies,
      ...extensionPack,
    ];
    if (manifests.flatMap(needsOf).length === 0) return [];
    const present = new Set([...installed, ...manifests.map(idOf), ...builtInIds(this.editor)]);
    const fetched: Vsix[] = [];
    const queue = [...manifests];
    for (const dependent of queue) {
      for (const id of needsOf(dependent).map((name) => name.toLowerCase())) {
        if (present.has(id)) continue;
        present.add(id);
        try {
          const vsix = await this.fetch(id, false);
          fetched.push(vsix);
          queue.push(vsix.manifest);
        } catch (error) {
          if (!(error instanceof SetupError)) throw error;
          const problem = new SetupError(`${idOf(dependent)} needs ${id}, which cannot be installed.`, [error.message]);
          if (required) throw problem;
          warn(problem.message);
        }
      }
    }
    return fetched;
  }
}
