// The guardian: a small watchdog process that each run starts, to clean up if the run is killed. Its standard input is
// a pipe from the run, which closes however the run ends. It then ends what the run's ledger lists (see ledger.ts).
import { clearUpAfter, clearUpAfterDeadRuns } from './ledger';

const [runFolder] = process.argv.slice(2);
if (runFolder) process.stdin.on('close', () => void clearUpAfter(runFolder).then(clearUpAfterDeadRuns)).resume();
