// Mocha's spec reporter, which also leaves its counts where the test command can add them up.
const { appendFileSync } = require('node:fs');
const { reporters } = require('mocha').default ?? require('mocha');

module.exports = class extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    runner.once('end', () => {
      if (process.env.TEST_COUNTS_FILE)
        appendFileSync(process.env.TEST_COUNTS_FILE, `${JSON.stringify(runner.stats)}\n`);
    });
  }
};
