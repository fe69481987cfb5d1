import { cpSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ReportFolder } from '@extest-ui/runner';
import { expect } from 'chai';
import { By, Key } from 'selenium-webdriver';
import { makeFolder, root } from '../support/files';
import { openPlainBrowser } from '../support/plain-browser';

describe('the HTML report in a browser', () => {
  let driver;
  const shown = (css: string) =>
    driver.executeScript(
      'return [...document.querySelectorAll(arguments[0])].filter((node) => node.checkVisibility()).map((node) => node.textContent)',
      css,
    );
  const failure = (message: string, more = {}) => ({
    message,
    stack: '',
    snapshots: [],
    steps: [],
    console: [],
    gaps: [],
    ...more,
  });
  const test = (title: string, state: string, failures: object[] = [], file = 'a.js') => ({
    titles: [title],
    file,
    state,
    duration: 1,
    failures,
  });
  async function open(tests: object[], more = {}) {
    const folder = new ReportFolder(makeFolder());
    folder.write({
      version: 1,
      editor: 'VS Code',
      startedAt: '2026-01-01T00:00:00.000Z',
      duration: 1,
      tests,
      ...more,
    } as any);
    await driver.get(pathToFileURL(folder.page).href);
  }
  before(async () => (driver = await openPlainBrowser()));
  after(() => driver?.quit());

  const seven = [
    test('adds', 'passed'),
    test('removes', 'failed', [failure('Error: first try'), failure('Error: Timeout')]),
    test('exports', 'passed', [failure('Error: empty')]),
    test('signs in', 'failed', [failure('Error: no password')], 'b.js'),
    test('signs out', 'passed', [], 'b.js'),
    test('syncs', 'skipped', [], 'b.js'),
    test('sorts', 'failed', [failure('Error: order')]),
  ];

  it('fits seven tests on one screen, with a line for each failure, and folds the earlier tries', async () => {
    await open(seven);
    expect(await driver.executeScript('return document.body.scrollHeight')).to.be.below(900);
    expect(await shown('.headline')).to.deep.equal([
      'Error: Timeout',
      'Error: no password',
      'Error: order',
      'Error: empty',
    ]);
    await driver.findElement(By.linkText('removes')).click();
    expect(await shown('.message')).to.deep.equal(['Error: Timeout']);
    await driver.findElement(By.css('.try > summary')).click();
    expect(await shown('.message')).to.deep.equal(['Error: Timeout', 'Error: first try']);
  });

  it('searches titles, files and errors, and filters by outcome', async () => {
    await open(seven);
    const search = await driver.findElement(By.css('input[type=search]'));
    const find = (text: string) => search.sendKeys(Key.chord(Key.CONTROL, 'a'), text);
    await find('TIMEOUT');
    expect(await shown('.card .title')).to.deep.equal(['removes']);
    await find('b.js signs');
    expect(await shown('li .title')).to.deep.equal(['signs in', 'signs out']);
    await driver.findElement(By.css('[data-shows=passed]')).click();
    expect(await shown('.card .title, li .title')).to.deep.equal(['signs out']);
    await driver.findElement(By.css('[data-shows=flaky]')).click();
    expect(await shown('main p')).to.deep.equal(['No test matches.']);
    await find(Key.BACK_SPACE);
    expect(await shown('.card .title, li .title')).to.deep.equal(['exports', 'exports']);
  });

  it('shows one diff for node:assert, whose message has another with the opposite signs', async () => {
    const message =
      "AssertionError: Expected values to be strictly equal:\n+ actual - expected\n\n+ 'there'\n- 'wanted'\n";
    await open([test('compares', 'failed', [failure(message, { diff: '+ expected - actual\n\n-there\n+wanted' })])]);
    expect(await shown('.message, .diff')).to.deep.equal([
      'AssertionError: Expected values to be strictly equal:',
      '+ expected - actual\n-there\n+wanted\n',
    ]);
  });

  it('lists a repeated test once, with how often it has failed', async () => {
    const failed = () => test('adds', 'failed', [failure('Error: no')]);
    await open([test('adds', 'passed'), failed(), test('adds', 'passed'), failed()], { repeatEach: 4 });
    expect(await shown('.counts span, li small, .try > summary')).to.deep.equal([
      '1 failed',
      'Run 4 Error: no',
      'failed 2 of 4 times · 1 ms',
    ]);
  });

  it('builds no evidence of 1,000 failures until one is opened', async () => {
    const steps = Array.from({ length: 50 }, (_, index) => ({ text: `step ${index}`, startedAt: 0, duration: 1 }));
    await open(
      Array.from({ length: 1000 }, (_, index) => test(`test ${index}`, 'failed', [failure('Error: no', { steps })])),
    );
    const stepCount = () => driver.executeScript('return document.querySelectorAll(".steps li").length');
    expect(await stepCount()).to.equal(0);
    await driver.findElement(By.css('input[type=search]')).sendKeys('test 999');
    await driver.findElement(By.css('#failure-1000 > summary')).click();
    await driver.wait(async () => (await stepCount()) === 50, 10_000);
  });

  it("shows the first release's results, with their trace", async () => {
    const folder = new ReportFolder(makeFolder());
    cpSync(path.join(root, 'tests/stored/v1/report'), folder.root, { recursive: true });
    const results = folder.read();
    folder.write(results);
    const index = results.tests
      .filter(({ state }) => state === 'failed')
      .findIndex(({ failures }) => failures.at(-1)!.steps.some(({ picture }) => picture));
    await driver.get(`${pathToFileURL(folder.page).href}#failure-${index + 1}`);
    await driver.wait(async () => (await driver.findElements(By.css('.scrubber'))).length > 0, 10_000);
    await driver.findElement(By.css('.scrubber')).sendKeys(Key.HOME);
    expect((await shown('.caption'))[0]).to.match(/^After /);
  });
});
