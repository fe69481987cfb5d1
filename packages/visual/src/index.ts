export { findFixtureFiles } from './fixtures/files';
export { explore } from './explore';
export { type AgentTool, serveMcp } from './mcp';
export type { Size, VisualContext, VisualOptions } from './options';
export { runVisualChecks } from './visual-run';
