export { checkForLeaks } from './leak/leak-run';
export { loadScenarios } from './load-scenarios';
export { OutputFolder } from './output-folder';
export { comparePerformance, type PerfOptions, type Side } from './timing/perf-run';
export { type PerfResults, readPerfResults } from './timing/results';
