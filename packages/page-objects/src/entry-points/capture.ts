// What records the window: screenshots, DOM snapshots, snapshots as text, and the recorder that writes tests.
export { evaluateThrough, sourceOfCall, takeQuickScreenshot } from '../engine/devtools';
export { windowScriptName } from '../engine/page-script';
export { changesBetween } from '../outline/changes';
export { textSnapshot } from '../outline/snapshot';
export { Recorder } from '../recorder/recorder';
export type { Dialect } from '../recorder/script';
export * as pictures from '../workbench/pictures';
export { type NamedSnapshot, takeSnapshots } from '../workbench/snapshots';
