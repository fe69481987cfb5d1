import { copyFile, mkdir } from 'node:fs/promises';
import path from 'node:path';
import {
  clearUpAfterDeadRuns,
  idOf,
  type Manifest,
  packageExtension,
  readManifest,
  readRecord,
  say,
  type Vsix,
  writeRecord,
} from '@extest-ui/setup';
import { checkIsRecentEnough } from './extensions/engine-range';
import { furtherExtensions } from './extensions/further-extensions';
import { Gallery } from './extensions/gallery';
import { type ChosenEditor, chooseEditor, type EditorSource } from './hosts/choose-host';
import type { VSCodeInstallation } from './hosts/host';
import type { SessionOptions } from './options';
import { Session } from './session';
import { Storage } from './storage';

export interface InstallOptions {
  /** Extensions that are not installed, but whose dependencies should be. */
  fromSource?: readonly Manifest[];
  requireDependencies?: boolean;
}

/** What a project's extension was last installed as. */
interface IdentityRecord {
  version: 1;
  id: string;
  extensionsFolder: string;
}

/**
 * The steps that lead to a running editor: choose it, package, install and launch. `use` locks the storage folder
 * meanwhile.
 */
export class Preparation {
  #chosen: Promise<ChosenEditor> | undefined;
  #further: Promise<string[]> | undefined;

  private constructor(
    readonly options: SessionOptions,
    readonly storage: Storage,
    private readonly source: EditorSource,
  ) {}

  static async use<T>(
    options: SessionOptions,
    source: EditorSource,
    work: (preparation: Preparation) => Promise<T>,
  ): Promise<T> {
    await clearUpAfterDeadRuns();
    const storage = Storage.of(options);
    const release = await storage.claim(options.project);
    try {
      storage.checkFolder(options.extensionsFolder);
      return await work(new Preparation(options, storage, source));
    } finally {
      release();
    }
  }

  /** For another editor on the same storage folder. */
  with(options: SessionOptions): Preparation {
    this.storage.checkFolder(options.extensionsFolder);
    return new Preparation(options, this.storage, this.source);
  }

  async editor(): Promise<VSCodeInstallation> {
    return (await this.#choice()).editor;
  }

  /** Prints a notice if `auto` has fallen back on the web host. */
  async sayIfFallenBack(): Promise<void> {
    const { fallbackNotice } = await this.#choice();
    if (fallbackNotice) say(fallbackNotice);
  }

  /** @param copyTo where the user wants the VSIX, if anywhere */
  async packageProject(copyTo?: string): Promise<Vsix> {
    const { project, packageOptions, rebuild, extensionsFolder, context } = this.options;
    const vsix = await packageExtension({
      project,
      outputFolder: this.storage.packageFolder(project),
      hiddenFolders: [this.storage.root, extensionsFolder, context.cache.root],
      options: packageOptions,
      force: rebuild === 'anew',
    });
    if (copyTo) await mkdir(path.dirname(copyTo), { recursive: true }).then(() => copyFile(vsix.file, copyTo));
    return vsix;
  }

  async gallery(): Promise<Gallery> {
    return new Gallery(this.options, await this.editor());
  }

  /** Installs the extensions, their dependencies and the bridge. */
  async install(
    extensions: readonly Vsix[],
    { fromSource = [], requireDependencies = this.options.requireDependencies }: InstallOptions = {},
  ): Promise<void> {
    const further = (await this.#furtherExtensions()).map(readManifest);
    const manifests = [...extensions.map(({ manifest }) => manifest), ...fromSource, ...further];
    const editor = await this.editor();
    // A fork may have version numbers of its own.
    if (!this.options.codePath) for (const manifest of manifests) checkIsRecentEnough(editor, manifest);
    const store = editor.extensions;
    const installed = await store.installed();
    const dependencies = await (
      await this.gallery()
    ).dependenciesOf(this.options.skipDependencies ? [] : manifests, installed.keys(), {
      required: requireDependencies,
    });
    await store.install([...dependencies, ...extensions]);
  }

  /**
   * Uninstalls the project's extension under its previous id, which would otherwise run beside the new one. The id
   * changes when the extension gets a publisher, for example.
   */
  async uninstallPreviousId(): Promise<void> {
    const { project, extensionsFolder } = this.options;
    const file = path.join(this.storage.packageFolder(project), 'identity.json');
    const id = idOf(readManifest(project));
    const former = await readRecord<IdentityRecord>(file, 1);
    if (former && former.id !== id && former.extensionsFolder === extensionsFolder) await this.uninstall(former.id);
    await writeRecord<IdentityRecord>(file, { version: 1, id, extensionsFolder });
  }

  async uninstall(id: string): Promise<void> {
    await (await this.editor()).extensions.uninstall(id);
  }

  /** @param environment further variables for the extension host */
  async launch(environment: Record<string, string> = {}): Promise<Session> {
    const { storage, options } = this;
    const editor = await this.editor();
    const further = await this.#furtherExtensions();
    return Session.start({ editor, storage, options, environment, furtherExtensions: further });
  }

  /** Keeps an editor running for as long as `work` takes. */
  async inSession<T>(work: (session: Session) => Promise<T>, environment: Record<string, string> = {}): Promise<T> {
    const session = await this.launch(environment);
    return work(session).finally(() => session.stop());
  }

  #choice(): Promise<ChosenEditor> {
    return (this.#chosen ??= chooseEditor(this.options, this.storage, this.source));
  }

  #furtherExtensions(): Promise<string[]> {
    return (this.#further ??= this.gallery().then((gallery) => furtherExtensions(this.options, gallery)));
  }
}
