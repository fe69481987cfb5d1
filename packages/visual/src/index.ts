export { explore } from './explore';
export { serveMcp } from './mcp';
export type { Size, VisualContext, VisualOptions } from './options';
export { runVisualChecks } from './visual-run';
