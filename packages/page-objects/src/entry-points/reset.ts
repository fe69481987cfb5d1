// What puts the window back into a known state between tests.
export {
  asReset,
  closeAll,
  dismissDialogs,
  type Layout,
  readLayout,
  releaseInput,
  restoreLayout,
} from '../workbench/reset';
