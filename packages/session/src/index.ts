export type { HostName, SessionOptions, WindowSize } from './options';
export { Preparation } from './preparation';
export { classifyResources } from './resources';
export { fileNameFor, saveScreenshot } from './screenshots';
export type { Session } from './session';
export { projectKey } from './storage';
export { VSBrowser } from './vs-browser';
