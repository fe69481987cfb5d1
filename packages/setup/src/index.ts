export { writeZip } from './archives/zip';
export { type OtherBrowser, provideOtherBrowser } from './browser/other-browsers';
export { type BrowserAndDriver, provideBrowser } from './browser/provide-browser';
export { installAdvice, installSystemPackages } from './browser/system-packages';
export { Cache, defaultCacheFolder, type RebuildMode } from './cache/cache';
export { type CachedItem, listCache, pruneCache } from './cache/inventory';
export type { SetupContext } from './context';
export { provideDesktopDriver } from './desktop/driver';
export { provideDesktopEditor, provideStandaloneEditor } from './builds/install';
export { type StandaloneEditor, standaloneInFolder } from './builds/standalone-layout';
export { type DesktopEditor, editorAtPath } from './desktop/layout';
export {
  type BuildRequest,
  cachedBuild,
  chooseBuild,
  isCommit,
  listReleases,
  normaliseRequest,
  type Quality,
} from './builds/update-service';
export { Http, noRetries } from './download/http';
export { type Network, networkFromEnvironment } from './download/proxy';
export {
  heldFileTimeouts,
  removeFile,
  removeFileSync,
  removeTree,
  unlessHeld,
  whenFree,
  whenFreeSync,
} from './files/held-files';
export { readIfFile } from './files/limited-read';
export {
  checkedPath,
  checkedPathOrOwnLink,
  checkIsPrivate,
  removeWithin,
  replaceFile,
  clearForWriting,
} from './files/ownership';
export {
  ancestorsOf,
  comparablePath,
  withPackageCasing,
  isFile,
  isWithin,
  realPathOf,
  realTemporaryFolder,
} from './files/paths';
export { holdsFormat, readRecord, writeRecord, writeAtomically } from './files/stored-json';
export { inspectTree, stampTree, type TreeStamp } from './files/tree-stamp';
export { checkUserFile, isPlainObject, linesOf, parseUserJson, readUserObject, readUserText } from './files/user-files';
export { downloadVsix, fetchFromGallery } from './gallery/fetch-vsix';
export { marketplaceGallery, openVsxGallery, parseExtensionId } from './gallery/query';
export { formatSize, inColumns, say, warn, withProgress } from './output';
export { storageMarker } from './packaging/hidden-folders';
export { hasBuildStep, idOf, type Manifest, readManifest } from './packaging/manifest';
export { packageExtension } from './packaging/package-extension';
export { workspaceRootOf } from './packaging/package-managers';
export { readVsix, unpackVsix, type Vsix } from './packaging/vsix';
export { announceDaemon, type Daemon, findDaemons, startDaemon } from './processes/daemon';
export { clearUpAfterDeadRuns } from './processes/ledger';
export { isAlive, ownIdentity, type ProcessIdentity } from './processes/process-table';
export { deleteAtEnd, endRun, makeTemporaryFolder, runEnding } from './processes/run-state';
export { type ProcessOptions, runProcess, Subprocess } from './processes/start-process';
export { codeOf, messageOf, SetupError, UnavailableError } from './setup-error';
export { provideWebEditor, type WebEditor } from './web-editor/code-server';
export { cachedRelease, chooseRelease } from './web-editor/releases';
