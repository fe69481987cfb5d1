import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import path from 'node:path';
import { pipeline } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { networkFromEnvironment } from '@extest-ui/setup';
import { download } from '@extest-ui/setup/out/download/download';
import { proxyFor } from '@extest-ui/setup/out/download/proxy';
import { expect } from 'chai';
import { messageOf } from '../support/errors';
import { makeFolder } from '../support/files';
import { closeServers, serve, serveFiles } from '../support/server';
import { captureOutput, newContext, quickRetries } from '../support/setup';

const content = randomBytes(300_000);
const sha256 = createHash('sha256').update(content).digest('hex');

describe('downloads', () => {
  const output = captureOutput();
  let file: string;
  beforeEach(() => (file = path.join(makeFolder(), 'archive')));
  afterEach(closeServers);

  async function fetchWhole(url: string, options = {}) {
    let consumed: Buffer | undefined;
    const consume = async (bytes) => void (consumed = await buffer(bytes));
    await download(newContext(options).http, { url, file, sha256, label: 'the archive', consume });
    expect(readFileSync(file).equals(content), 'the file is right').to.equal(true);
    expect(consumed?.equals(content), 'the consumer saw the same').to.equal(true);
    expect(readdirSync(path.dirname(file))).to.deep.equal(['archive']);
  }

  /** A server that cuts off or stalls its first transfers after 100,000 bytes. */
  async function flaky({ failures = 2, ranges = true, stall = false }) {
    const starts: number[] = [];
    const { url } = await serve((request, response) => {
      const start = ranges ? Number(/\d+/.exec(request.headers.range ?? '0')![0]) : 0;
      response.writeHead(start > 0 ? 206 : 200, { 'content-length': content.length - start });
      if (starts.push(start) > failures) response.end(content.subarray(start));
      else response.write(content.subarray(start, start + 100_000), () => stall || response.socket!.end());
    });
    return { url, starts };
  }

  it('resumes a transfer that is dropped twice', async () => {
    const { url, starts } = await flaky({});
    await fetchWhole(url);
    expect(starts).to.have.length(3);
    expect(starts[2]).to.be.above(0);
  });

  it('copes with a server that cannot resume', async () => {
    await fetchWhole((await flaky({ ranges: false })).url);
  });

  it('gives up on a connection that stalls, and goes on in a new one', async () => {
    await fetchWhole((await flaky({ failures: 1, stall: true })).url, { retryPolicy: { ...quickRetries, stall: 500 } });
    expect(output.text).to.contain('nothing came for 0.5 s');
  });

  it('takes up what an earlier run left', async () => {
    writeFileSync(`${file}.partial`, content.subarray(0, 1234));
    const { url, starts } = await flaky({ failures: 0 });
    await fetchWhole(url);
    expect(starts).to.deep.equal([1234]);
  });

  it('starts again when what an earlier run left is damaged', async () => {
    writeFileSync(`${file}.partial`, 'rubbish');
    const { url, starts } = await flaky({ failures: 0 });
    await fetchWhole(url);
    expect(starts).to.deep.equal([7, 0]);
  });

  it('keeps nothing that fails its checksum', async () => {
    const { url } = await serveFiles({ '/': 'something else' });
    expect(await messageOf(fetchWhole(url))).to.match(
      new RegExp(`does not match its published checksum[^]*Expected SHA-256: ${sha256}`),
    );
    expect(readdirSync(path.dirname(file))).to.deep.equal([]);
  });

  it('follows redirects and obeys Retry-After', async () => {
    const { url, requests } = await serve((request, response) => {
      if (request.url === '/') response.writeHead(302, { location: '/real' }).end();
      else if (requests.length === 2) response.writeHead(429, { 'retry-after': '1' }).end();
      else response.end(content);
    });
    await fetchWhole(url);
    expect(output.text).to.contain('answered 429. Trying again in 1 s.');
  });

  it('tries a bounded number of times, and only where that can help', async () => {
    const broken = await serve((_request, response) => response.writeHead(503).end());
    const empty = await serveFiles({});
    expect([await messageOf(fetchWhole(broken.url)), broken.requests.length]).to.deep.equal([
      `${broken.url} answered 503.`,
      3,
    ]);
    expect([await messageOf(fetchWhole(empty.url)), empty.requests.length]).to.deep.equal([
      `${empty.url} answered 404.`,
      1,
    ]);
  });

  it('trusts a private authority only when told to, through a tunnel too', async () => {
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => path.join(makeFolder(), name));
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=DNS:files.localhost';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const secure = await serve(
      (_request, response) => response.end(content),
      createServer({ key: readFileSync(key), cert: readFileSync(cert) }),
    );
    const proxy = await serve(() => undefined);
    proxy.server.on('connect', (_request, client) => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      pipeline(client, connect(Number(new URL(secure.url).port), '127.0.0.1'), client, () => undefined);
    });
    const env = { HTTPS_PROXY: proxy.url };
    expect(await messageOf(fetchWhole('https://files.localhost/a', { env }))).to.match(
      /self.signed[^]*NODE_EXTRA_CA_CERTS/,
    );
    await fetchWhole('https://files.localhost/a', { env: { ...env, npm_config_cafile: cert } });
  });

  it('goes through a proxy named in lower case, with its credentials', async () => {
    const proxy = await serve((request, response) =>
      request.headers['proxy-authorization'] === `Basic ${btoa('me:p@ss')}`
        ? response.end(content)
        : response.writeHead(407).end(),
    );
    await fetchWhole('http://files.localhost/archive', {
      env: { http_proxy: proxy.url.replace('//', '//me:p%40ss@') },
    });
    expect(proxy.requests).to.deep.equal(['http://files.localhost/archive']);
  });
});

describe('choosing a proxy', () => {
  const choose = (url: string, env: Record<string, string>) =>
    proxyFor(new URL(url), networkFromEnvironment(env, false));

  for (const name of [
    'https_proxy',
    'HTTPS_PROXY',
    'http_proxy',
    'HTTP_PROXY',
    'all_proxy',
    'npm_config_https_proxy',
    'npm_config_proxy',
  ]) {
    it(`reads ${name}`, () => expect(choose('https://a.test', { [name]: 'proxy:8080' })).to.equal('http://proxy:8080'));
  }

  it('obeys no_proxy in its usual forms', () => {
    const exempt = (rules: string) =>
      choose('https://cdn.a.test', { https_proxy: 'http://p', NO_PROXY: rules }) === undefined;
    expect(['*', 'a.test', '.a.test', '*.A.test', 'x, cdn.a.test:443', 'x\n\na.test'].map(exempt)).to.deep.equal(
      Array(6).fill(true),
    );
    expect(['', 'n.a.test', 'a.test:80', 'test.a'].map(exempt)).to.deep.equal(Array(4).fill(false));
  });

  it('never proxies loopback', () => {
    expect(
      ['http://localhost:1', 'http://127.0.0.1', 'http://[::1]'].map((url) => choose(url, { http_proxy: 'http://p' })),
    ).to.deep.equal(Array(3).fill(undefined));
  });

  it('refuses a kind of proxy that it cannot use, without showing the password', () => {
    expect(() => choose('https://a.test', { all_proxy: 'socks5://me:secret@p' })).to.throw(
      'The proxy setting "socks5://p" is not',
    );
  });
});
