// The flags that several commands share.
export const editor = ['host', 'codeVersion', 'type', 'codePath', 'config', 'storage', 'offline'] as const;
export const browser = ['browserPath', 'driverPath', 'withDeps'] as const;
export const display = ['headed', 'headless'] as const;
export const packaging = ['extensionsDir', 'packageOptions', 'yarn', 'installDependencies'] as const;
export const pictures = ['update', 'baselineDir', 'tolerance', 'reducedMotion'] as const;
export const reporting = ['reporter', 'reporterOption', 'reportDir', 'events'] as const;
export const selection = ['only', 'lastFailed', 'list', 'repeatEach'] as const;
export const grid = ['grid', 'expose', 'exposedAs'] as const;

const launching = [
  ...editor,
  ...browser,
  ...display,
  'codeSettings',
  'openResource',
  'copyWorkspace',
  'extensionPath',
  'extensionId',
  'launchArg',
  'windowSize',
] as const;
const profile = ['extensionsDir', 'codeKeybindings', 'codeSnippets', 'locale', 'logLevel'] as const;
const standalone = ['coi', 'permission', 'folderUri', 'printServerLog'] as const;

export const mocha = [
  ...reporting,
  ...selection,
  'buildScript',
  'watch',
  'keepOpen',
  'idleTimeout',
  'mochaConfig',
  'grep',
  'fgrep',
  'invert',
  'bail',
  'timeout',
  'retries',
  'strict',
  'coverage',
  'shard',
] as const;
export const setUp = [
  ...editor,
  ...browser,
  ...display,
  ...packaging,
  'fromSource',
  'codeSettings',
  'noCache',
] as const;
export const uiTests = [
  ...launching,
  ...profile,
  ...standalone,
  ...mocha,
  ...grid,
  ...pictures,
  'fromSource',
  'uninstallExtension',
  'customPageObjects',
  'fresh',
  'callTimeout',
  'isolate',
  'pauseOnFailure',
  'trace',
  'workers',
] as const;
export const fromSource = [
  ...launching,
  ...profile,
  ...standalone,
  'extensionDevelopmentPath',
  'installDependencies',
  'noCache',
  'browser',
  'port',
] as const;
export const testCli = [
  'testConfig',
  'label',
  'listConfiguration',
  'run',
  'ignore',
  'file',
  'installExtensions',
  'skipExtensionDependencies',
  'slow',
  'forbidOnly',
  'forbidPending',
  'failZero',
  'color',
  'noColor',
  'diff',
  'noDiff',
  'inlineDiffs',
  'fullTrace',
  'parallel',
  'jobs',
  'watchFiles',
  'watchIgnore',
  'coverageOutput',
  'coverageReporter',
] as const;
export const apiTests = [...fromSource, ...mocha, ...testCli, 'extensionTestsPath', 'waitForDebugger'] as const;
/** The flags that configure the editor that stays open between commands. */
export const openEditor = [
  ...launching,
  ...profile,
  'fromSource',
  'customPageObjects',
  'callTimeout',
  'strict',
  'idleTimeout',
] as const;
export const doctor = [
  ...editor,
  ...browser,
  ...display,
  'browser',
  'launch',
  'launchArg',
  'codeSettings',
  'windowSize',
  'callTimeout',
  'extensionsDir',
] as const;
export const fixtures = [...editor, ...browser, 'launchArg', 'codeSettings', 'fixtures', 'viteConfig'] as const;
export const stories = ['storybook', 'storySize', 'narrowStorySize', 'storyGlobal', 'storyTheme'] as const;
export const measuring = [
  ...launching,
  'packageOptions',
  'installDependencies',
  'fromSource',
  'scenario',
  'build',
  'setting',
  'threshold',
  'timeout',
  'ci',
  'verbose',
  'reportDir',
] as const;
export const comparing = [
  'baselineBuild',
  'baselineExtension',
  'baselineSetting',
  'testSetting',
  'baseline',
  'saveBaseline',
  'noBaseline',
  'runs',
  'resume',
  'force',
  'strict',
  'noCache',
] as const;
