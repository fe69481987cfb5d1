export { type TestOptions, TestRun } from './test-run';
export { Coverage } from './coverage';
