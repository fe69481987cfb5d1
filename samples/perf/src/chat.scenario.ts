import assert from 'node:assert';
import { ChatView, defineScenario, type MockModel, mockReplies, startMockModel, VSBrowser } from 'extest-ui';

let model: MockModel;

export default defineScenario({
  name: 'answer a question',

  async setup() {
    await VSBrowser.instance.waitForExtension('extest-samples.parrot');
    model = await startMockModel([{ ...mockReplies.plainText(30), delay: 500, interval: 20 }]);
    await model.chooseInChat();
  },

  async run({ iteration }) {
    const answer = await new ChatView().send(`@parrot Question ${iteration}`);
    assert.match(answer, /word30/);
  },

  teardown: () => model.stop(),
});
