// Given to a run as its first file, this makes the window four times slower.
const { VSBrowser } = require('extest-ui');

// A reload can bring a new renderer, so it is set before each test.
beforeEach(() => VSBrowser.instance.driver.sendDevToolsCommand('Emulation.setCPUThrottlingRate', { rate: 4 }));
