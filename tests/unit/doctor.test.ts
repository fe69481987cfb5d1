import { homedir, tmpdir } from 'node:os';
import path from 'node:path';
import { redactor } from '@extest-ui/cli/out/doctor/redaction';
import { withTimeout } from '@extest-ui/cli/out/doctor/trials';
import { expect } from 'chai';

describe("the doctor's file for a bug report", () => {
  const env = {
    HTTPS_PROXY: 'http://me:p%40ss@proxy.example:8080',
    EXTEST_VSCODE_MIRROR: 'https://me:word@mirror.example/key-in-a-path/',
    MY_PAT: 'ab12',
    ORDINARY: 'an "ordinary" value',
    CERTIFICATE: 'first line of it\nsecond line of it',
    SHORT: 'x1',
    FOLDER: tmpdir(),
  };
  const redact = redactor(env, { settings: { 'a.headers': [{ value: 'deep-in-a-setting' }] } });

  const hides = {
    'through http://me:p%40ss@proxy.example:8080': 'through <hidden>',
    'login p@ss refused': 'login <hidden> refused',
    [`sent ${btoa('me:p@ss')}`]: 'sent <hidden>',
    'https://mirror.example/key-in-a-path/api answered 403.': '<hidden>/api answered 403.',
    'got ab12': 'got <hidden>',
    '{"a":"an \\"ordinary\\" value"}': '{"a":"<hidden>"}',
    '| second line of it': '| <hidden>',
    [`SHORT=x1 FOLDER: '${tmpdir()}'`]: "SHORT=<hidden> FOLDER: '<hidden>'",
    'with deep-in-a-setting': 'with <hidden>',
    [`--url-base=${'0f'.repeat(16)}`]: '--url-base=<hidden>',
    'socks5://you:unknown@other.example/': 'socks5://<hidden>@other.example/',
    'GET https://other.example/a?sig=unknown failed': 'GET https://other.example/a?<hidden> failed',
    'sent Bearer unknown.value': 'sent Bearer <hidden>',
    '"accessToken": "not known", api_key=unknown': '"accessToken": <hidden>, api_key=<hidden>',
    // The mirror's password is a part of this name, which must not save the value.
    'password=unknown': 'pass<hidden>=<hidden>',
    [`ghp_${'Z'.repeat(36)}`]: '<hidden>',
    [path.join(homedir(), 'a')]: path.join('~', 'a'),
  };
  for (const [text, redacted] of Object.entries(hides))
    it(`has ${redacted} for ${text}`, () => expect(redact(text)).to.equal(redacted));

  it('keeps what tells of the failure', () => {
    const text = `The editor exited with code 1: no x1 in ${tmpdir()}, authority: 127.0.0.1:80, version 1.137.0`;
    expect(redact(text)).to.equal(text);
  });
});

describe("a trial of the doctor's", () => {
  it('fails if it never ends', async () => {
    const outcome = await withTimeout(10, new Promise(() => undefined)).catch((error) => error.message);
    expect(outcome).to.equal('It has not ended after 0.01 s.');
  });
});
