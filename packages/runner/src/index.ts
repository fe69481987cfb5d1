export { type TestOptions, TestRun } from './test-run';
