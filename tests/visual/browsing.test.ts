import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect } from 'chai';
import { By, Key } from 'selenium-webdriver';
import { expectExit, expectNothingLeft, extest, type Run, sharedCache, startExtest } from '../support/cli';
import { freePort } from '../support/debugger';
import { makeFolder, root, writeFiles } from '../support/files';
import { openPlainBrowser } from '../support/plain-browser';
import { eventually, processesMentioning } from '../support/processes';
import { copySample, edit } from '../support/sample';
import { importFixtures, readPicture } from '../support/visual';

describe('extest explore', function () {
  this.timeout(180_000);
  const cwd = copySample('visual');
  let run: Run;
  let driver: Awaited<ReturnType<typeof openPlainBrowser>>;
  const texts = (selector: string) =>
    driver.executeScript<string[]>(
      'return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)',
      selector,
    );
  const shows = (selector: string, expected: string[]) =>
    eventually(async () => expect(await texts(selector)).to.deep.equal(expected));
  const inCard = "document.querySelector('main iframe').contentDocument.querySelector('body > div').shadowRoot";

  before(async () => {
    const port = await freePort();
    run = startExtest(['explore', `--port=${port}`], { cwd, env: { BROWSER: 'none' } });
    await run.printed('The fixtures are at');
    driver = await openPlainBrowser('127.0.0.1');
    await driver.get(`http://127.0.0.1:${port}/`);
  });
  after(async () => {
    await driver?.quit();
    run.child.kill('SIGINT');
    expectNothingLeft(await run.finished);
  });

  it('has a tree that a search and a label narrow', async () => {
    await shows('nav a span', ['Card', 'Open', 'Done', 'Progress']);
    await driver.findElement(By.xpath('//button[.="react"]')).click();
    await shows('figcaption a', ['Begun', 'Finished']);
    await driver.findElement(By.xpath('//button[.="react"]')).click();
    await driver.actions().sendKeys('/', 'open dark').perform();
    await shows('figcaption a', ['dark']);
  });

  it('changes the theme and the width, and shows what a fixture posts', async () => {
    await driver.findElement(By.css('select')).sendKeys('light');
    await driver.findElement(By.css('input[type=number]')).sendKeys('300', Key.TAB);
    await eventually(async () => expect((await texts('figcaption small'))[0]).to.match(/^316 × /));
    expect(await driver.executeScript(`return ${inCard}.querySelector('body').className`)).to.contain('vscode-light');
    await driver.executeScript(`${inCard}.querySelector('button').click()`);
    await shows('.messages li', ['{"done":"Water the plants"}']);
  });

  it('follows an edited style, an edited module and a new file', async () => {
    edit(path.join(cwd, 'webview/card.css'), 'width: 120px', 'width: 99px');
    await eventually(async () =>
      expect(await driver.executeScript(`return ${inCard}.querySelector('button').offsetWidth`)).to.equal(99),
    );
    edit(path.join(cwd, 'webview/card.ts'), 'Finish', 'Complete');
    await eventually(async () =>
      expect(await driver.executeScript(`return ${inCard}.querySelector('button').textContent`)).to.equal('Complete'),
    );
    writeFiles(cwd, {
      'new.fixture.ts': `${importFixtures} export default f.defineFixture({ path: 'open dark <b>', render() { throw new Error('<i>no</i>'); } });`,
    });
    await shows('.problem:not(:empty)', ['Error: <i>no</i>']);
  });
});

describe('extest mcp', function () {
  this.timeout(180_000);
  const cwd = copySample('visual');
  const temp = makeFolder();
  const client = new Client({ name: 'tests', version: '1.0.0' });
  const call = (name: string, args = {}): Promise<any> =>
    client.callTool({ name, arguments: args }, undefined, { timeout: 150_000 });
  const parsed = ({ content }) => JSON.parse(content.find(({ type }) => type === 'text').text);

  before(async () => {
    writeFiles(cwd, { 'extester.config.json': {}, 'vite.config.mjs': "console.log('noise'); export default {};" });
    expectExit(await extest(['visual', '--update', 'Open'], { cwd }), 0);
    const env = { ...(process.env as Record<string, string>), TMPDIR: temp, EXTEST_CACHE: sharedCache };
    client.onerror = (error) => expect.fail(`The protocol is broken: ${error.message}`);
    await client.connect(
      new StdioClientTransport({
        command: process.execPath,
        args: [path.join(root, 'out', 'cli.js'), 'mcp'],
        cwd,
        env,
        stderr: 'ignore',
      }),
    );
  });
  after(async () => {
    await client.close();
    await eventually(() => expect(processesMentioning(temp)).to.deep.equal([]));
  });

  it('lists its tools, and the fixtures', async () => {
    expect((await client.listTools()).tools.map(({ name }) => name)).to.deep.equal([
      'list_fixtures',
      'screenshot',
      'compare',
      ...['start', 'snapshot', 'run', 'screenshot', 'logs', 'reload'].map((name) => `editor_${name}`),
      'run_tests',
      'editor_stop',
    ]);
    expect(parsed(await call('list_fixtures', { label: 'react' })).fixtures.map(({ id }) => id)).to.deep.equal([
      'Progress/Begun',
      'Progress/Finished',
    ]);
  });

  it('takes a picture in the theme and width that are asked for', async () => {
    const { content } = await call('screenshot', { id: 'Card/Open/dark', theme: 'high-contrast', width: 200 });
    const picture = readPicture(Buffer.from(content[0].data, 'base64'));
    expect([picture.size.split('x')[0], picture.at(0, 0)]).to.deep.equal(['216', '#000000']);
  });

  it('compares the files as they are now', async () => {
    expect(parsed(await call('compare', { filter: 'Open' }))).to.deep.include({ matched: 3, failed: [] });
    edit(path.join(cwd, 'webview/card.css'), 'margin-left: 0', 'margin-left: 20px');
    const answer = await call('compare', { filter: 'Open/dark' });
    expect(parsed(answer).failed[0].error).to.contain('of the pixels differ');
    expect(answer.content.filter(({ type }) => type === 'image')).to.have.length(3);
  });

  it('answers a mistake with an error that names it', async () => {
    for (const [args, message] of [
      [{ id: 'nothing' }, /no fixture "nothing"/],
      [{ id: 'a', width: 'wide' }, /width must be integer/],
    ] as const) {
      const { isError, content } = await call('screenshot', args);
      expect(isError).to.equal(true);
      expect(content[0].text).to.match(message);
    }
  });
});
