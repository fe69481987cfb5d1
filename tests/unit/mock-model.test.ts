import { spawnSync } from 'node:child_process';
import { expect } from 'chai';
import { type MockModel, mockReplies, startMockModel } from 'extest-ui';
import OpenAI from 'openai';
import { failureOf, messageOf } from '../support/errors';
import { eventually } from '../support/processes';
import { makeProject } from '../support/project';

describe("the mock model, with OpenAI's own client", () => {
  let model: MockModel;
  let client: OpenAI;
  const question = { model: 'mock', messages: [{ role: 'user' as const, content: 'Why?' }] };
  const deltas = async (seen: any[] = []) => {
    for await (const { choices } of await client.chat.completions.create({ ...question, stream: true }))
      seen.push(choices[0].delta);
    return seen;
  };

  beforeEach(async () => {
    model = await startMockModel(['One two.', 'Three.']);
    client = new OpenAI({ baseURL: model.url, apiKey: 'none', maxRetries: 0 });
  });
  afterEach(() => model.stop());

  it('lists itself, and gives its replies in turn, streamed or whole', async () => {
    expect((await client.models.list()).data.map(({ id }) => id)).to.deep.equal(['mock']);
    expect((await deltas()).flatMap(({ content }) => content || [])).to.deep.equal(['One ', 'two.']);
    for (const text of ['Three.', 'One two.'])
      expect((await client.chat.completions.create(question)).choices[0].message.content).to.equal(text);
    expect(model.requests[0]).to.deep.equal({
      messages: [{ role: 'user', text: 'Why?' }],
      tools: [],
      state: 'finished',
    });
  });

  it('streams thinking, a large code block and a rapid stream whole', async () => {
    const replies = [mockReplies.thinking(3), mockReplies.codeBlock(50), mockReplies.rapidStream(5000)];
    model.setReplies(replies);
    for (const { text = [], thinking = [] } of replies) {
      const seen = await deltas();
      expect(
        ['reasoning_content', 'content'].map((key) => seen.map((delta) => delta[key] ?? '').join('')),
      ).to.deep.equal([thinking, text].map((pieces) => [pieces].flat().join('')));
    }
  });

  it('calls a tool, and answers with its result in the next turn', async () => {
    model.setReplies(({ messages }) =>
      messages.at(-1)!.role === 'tool'
        ? `It is ${messages.at(-1)!.text}.`
        : { toolCalls: [{ name: 'twice', input: { value: 21 } }] },
    );
    const twice = {
      name: 'twice',
      description: '',
      parameters: {},
      parse: JSON.parse,
      function: ({ value }) => 2 * value,
    };
    const runner = client.chat.completions.runTools({
      ...question,
      stream: true,
      tools: [{ type: 'function', function: twice }],
    });
    expect(await runner.finalContent()).to.equal('It is 42.');
    expect(model.requests.map(({ tools }) => tools)).to.deep.equal([['twice'], ['twice']]);
  });

  it('fails at once with a status, or in the middle of a stream', async () => {
    model.setReplies([
      { error: 'Slow down', status: 429 },
      { text: 'Half', error: 'Overloaded' },
    ]);
    expect(await failureOf(deltas())).to.be.instanceOf(OpenAI.RateLimitError);
    const seen: any[] = [];
    expect(await messageOf(deltas(seen))).to.equal('Overloaded');
    expect([seen.at(-1).content, ...model.requests.map(({ state }) => state)]).to.deep.equal([
      'Half',
      'failed',
      'failed',
    ]);
  });

  it('fails a test whose script fails an assertion, and passes on a plain error', () => {
    const cwd = makeProject({
      'a.test.js': `const { startMockModel } = require('extest-ui'); const assert = require('node:assert');
        async function ask(script) {
          const { url } = await startMockModel(script);
          await fetch(url + '/chat/completions', { method: 'POST', body: '{ "messages": [] }' });
        }
        it('asserts', () => ask(({ messages }) => (assert.equal(messages.length, 1), 'Yes')));
        it('has a mistake', () => ask(({ messages }) => messages[0].text));
        it('gives null', () => ask(() => null));
        it('gives true', () => ask(() => true));
        it('is async', () => ask(async () => 'Yes'));
        it('throws', () => ask(() => { throw new Error('Overloaded'); }));
        it('returns an error', () => ask(() => ({ error: 'Overloaded' })));`,
    });
    const args = [require.resolve('mocha/bin/mocha.js'), 'a.test.js', '--reporter=json', '--timeout=30000', '--exit'];
    const { passes, failures } = JSON.parse(String(spawnSync(process.execPath, args, { cwd }).stdout));
    expect(passes.map(({ title }) => title)).to.deep.equal(['throws', 'returns an error']);
    // Mocha counts a test twice if it goes on to its end after an uncaught error.
    expect([...new Set(failures.map(({ title, err }) => `${title}: ${err.message}`))].join('\n')).to.match(
      /^asserts: 0 == 1\nhas a mistake: Cannot read.*\ngives null: .*no reply\.\ngives true: .*no reply\.\nis async: .*not a promise\.$/,
    );
  });

  it('holds a piece back until its time, and notices that the client has hung up', async () => {
    model.setReplies([{ text: 'Now never', interval: 3_600_000 }]);
    for await (const { choices } of await client.chat.completions.create({ ...question, stream: true }))
      if (choices[0].delta.content === 'Now ') break;
    await eventually(() => expect(model.requests[0].state).to.equal('cancelled'));
  });

  it('refuses a web site, a wrong route, a wrong body and an empty script', async () => {
    const statusOf = async (route: string, init = {}) => (await fetch(model.url + route, init)).status;
    expect(await statusOf('/models', { headers: { origin: 'https://other.test' } })).to.equal(403);
    expect([
      await statusOf('/other'),
      await statusOf('/chat/completions', { method: 'POST', body: '{' }),
    ]).to.deep.equal([404, 400]);
    expect(await messageOf(startMockModel([]))).to.contain('takes a list of replies');
  });
});
