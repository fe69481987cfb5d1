import { clearUpAfterDeadRuns, packageExtension, type Vsix } from '@extest-ui/setup';
import { ExtensionsFolder } from './extensions';
import { provideEditor } from './hosts/choose-host';
import type { Editor } from './hosts/host';
import type { SessionOptions } from './options';
import { Session } from './session';
import { Storage } from './storage';

/** The steps from nothing to a running editor, on a storage folder that is held for as long as they take. */
export class Preparation {
  #editor: Promise<Editor> | undefined;

  private constructor(
    readonly options: SessionOptions,
    readonly storage: Storage,
  ) {}

  static async use<T>(options: SessionOptions, work: (preparation: Preparation) => Promise<T>): Promise<T> {
    await clearUpAfterDeadRuns();
    const storage = new Storage(options.storage);
    const release = await storage.claim(options.project);
    try {
      return await work(new Preparation(options, storage));
    } finally {
      release();
    }
  }

  editor(): Promise<Editor> {
    return (this.#editor ??= provideEditor(this.options, this.storage));
  }

  packageProject(): Promise<Vsix> {
    const { project, packageOptions, noCache, extensionsFolder, context } = this.options;
    return packageExtension({
      project,
      outputFolder: this.storage.packageFolder(project),
      hiddenFolders: [this.storage.root, extensionsFolder, context.cache.root],
      options: packageOptions,
      force: noCache,
    });
  }

  async install(extensions: readonly Vsix[]): Promise<void> {
    await new ExtensionsFolder(this.options.extensionsFolder, await this.editor()).install(extensions);
  }

  async launch(): Promise<Session> {
    return Session.start(await this.editor(), this.storage, this.options);
  }
}
