// The keys that @vscode/test-cli declares, and the kind of value that each takes.
import { isPlainObject, SetupError } from '@extest-ui/setup';

const isText = (value: unknown): boolean => typeof value === 'string';
const isList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);

const kinds = {
  'a text': isText,
  'a list of texts': isList,
  'a text or a list of texts': (value: unknown): boolean => isText(value) || isList(value),
  'true or false': (value: unknown): boolean => typeof value === 'boolean',
  'an object': isPlainObject,
  'a list or an object': (value: unknown): boolean => isList(value) || isPlainObject(value),
};

type Table<Shape> = Record<keyof Shape, keyof typeof kinds>;
type Texts = string | string[];

export interface TestKeys {
  files?: Texts;
  label?: string;
  version?: string;
  platform?: string;
  desktopPlatform?: string;
  extensionDevelopmentPath?: Texts;
  workspaceFolder?: string;
  srcDir?: string;
  mocha?: Record<string, unknown>;
  env?: Record<string, unknown>;
  launchArgs?: string[];
  installExtensions?: string[];
  skipExtensionDependencies?: boolean;
  useInstallation?: Record<string, unknown>;
  download?: Record<string, unknown>;
}

export const testKeys: Table<TestKeys> = {
  files: 'a text or a list of texts',
  label: 'a text',
  version: 'a text',
  platform: 'a text',
  desktopPlatform: 'a text',
  extensionDevelopmentPath: 'a text or a list of texts',
  workspaceFolder: 'a text',
  srcDir: 'a text',
  mocha: 'an object',
  env: 'an object',
  launchArgs: 'a list of texts',
  installExtensions: 'a list of texts',
  skipExtensionDependencies: 'true or false',
  useInstallation: 'an object',
  download: 'an object',
};

export const sharedKeys: Table<{ coverage?: object }> = { coverage: 'an object' };

export const installationKeys: Table<{ fromMachine?: boolean; fromPath?: string }> = {
  fromMachine: 'true or false',
  fromPath: 'a text',
};

export interface CoverageKeys {
  include?: Texts;
  exclude?: Texts;
  includeAll?: boolean;
  reporter?: string[] | Record<string, unknown>;
  output?: string;
}

export const coverageKeys: Table<CoverageKeys> = {
  include: 'a text or a list of texts',
  exclude: 'a text or a list of texts',
  includeAll: 'true or false',
  reporter: 'a list or an object',
  output: 'a text',
};

/** Checks the keys of one part of the file, and collects those that will not be honoured. */
export class KeyChecker {
  readonly warnings: string[] = [];

  /** @param where the file, and which of its configurations */
  constructor(private readonly where: string) {}

  /** @param prefix the keys that lead to this object, such as `coverage.` */
  check<Shape>(values: object, table: Table<Shape>, prefix: string = ''): Shape {
    const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== null);
    for (const [key, value] of given) {
      const kind = Object.hasOwn(table, key) ? table[key as keyof Shape] : undefined;
      if (!kind) this.warnIgnored(prefix + key, '@vscode/test-cli does not declare it there');
      else if (!kinds[kind](value)) throw this.error(`"${prefix}${key}" has to be ${kind}`);
    }
    return Object.fromEntries(given) as Shape;
  }

  warnIgnored(key: string, reason: string): void {
    this.warnings.push(`${this.where}: "${key}" has no effect: ${reason}.`);
  }

  error(problem: string): SetupError {
    return new SetupError(`${this.where}: ${problem}.`);
  }
}
