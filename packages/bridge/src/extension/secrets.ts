import type * as vscode from 'vscode';

/**
 * Reaches any extension's real secret storage. VS Code gives each extension only its own, so the companion's storage
 * object is given the other extension's id for one call.
 */
export class Secrets {
  constructor(private readonly context: vscode.ExtensionContext) {}

  /** @param use has to call the storage synchronously, since the id is restored as soon as it returns */
  of<T>(extensionId: string, use: (storage: vscode.SecretStorage) => T): T {
    const { secrets: storage, extension } = this.context;
    const ownId = extension.id.toLowerCase();
    // Find the id's field by its value, since some builds minify its name.
    const field = Object.keys(storage).find((name) => Reflect.get(storage, name) === ownId);
    if (!field || !Reflect.set(storage, field, extensionId.toLowerCase()))
      throw new Error("This version of VS Code gives no way to another extension's secrets.");
    try {
      return use(storage);
    } finally {
      Reflect.set(storage, field, ownId);
    }
  }
}
