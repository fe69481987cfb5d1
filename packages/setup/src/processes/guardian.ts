// A program of its own. Its standard input is a pipe from the run, which closes however the run ends.
import { clearUpAfter, clearUpAfterDeadRuns } from './ledger';

const [runFolder] = process.argv.slice(2);
if (runFolder) process.stdin.on('close', () => void clearUpAfter(runFolder).then(clearUpAfterDeadRuns)).resume();
