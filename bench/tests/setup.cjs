// Gives the benchmark's tests the library that is being measured, and ways to arrange things that are the same for both.
const { appendFileSync, mkdirSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const ours = require('extest-ui');

const browser = ours.VSBrowser.instance;

/** ExTester launches only desktop builds, so its page objects get a plain driver on the session that we have started. */
function extester(home) {
  // By path, since under our runner these names lead to our own classes.
  const load = (name) => createRequire(home)(path.join(home, 'node_modules', '@redhat-developer', name));
  const theirs = load('page-objects');
  const driver = new theirs.WebDriver(browser.driver.getSession(), browser.driver.getExecutor());
  theirs.initPageObjects(browser.version, '1.37.0', load('locators').getLocatorsPath(), driver, 'vscode');
  return { ...theirs, driver };
}

exports.lib = process.env.BENCH_EXTESTER ? extester(process.env.BENCH_EXTESTER) : { ...ours, driver: browser.driver };
exports.browser = browser;

exports.orchard = (method, ...args) =>
  browser.evaluate(
    (vscode, name, given) => vscode.extensions.getExtension('extest-bench.orchard').exports[name](...given),
    method,
    args,
  );

exports.start = (command, ...args) =>
  browser.evaluate((vscode, id, given) => void vscode.commands.executeCommand(id, ...given), command, args);

exports.writeFile = (name, text) => {
  const file = path.join(process.env.BENCH_WORKSPACE, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
  return file;
};

/** Asks again until the answer is right, as a careful test does with either library. */
exports.until = async (isRight) => {
  for (const deadline = Date.now() + 20_000; ;) {
    const outcome = await isRight().catch((error) => error);
    if (outcome === true) return;
    if (Date.now() > deadline) throw outcome || new Error('The result is wrong.');
  }
};

exports.record = (name, value) => appendFileSync(process.env.BENCH_SAMPLES, `${JSON.stringify([name, value])}\n`);

exports.timed = async (work) => {
  const startedAt = performance.now();
  const result = await work();
  return [performance.now() - startedAt, result];
};
