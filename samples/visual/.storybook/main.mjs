export default {
  framework: '@storybook/html-vite',
  stories: ['../webview/*.stories.ts'],
  core: { disableTelemetry: true },
  // The config beside package.json builds the extension's webview.
  viteFinal: (config) => ({ ...config, build: { ...config.build, lib: false } }),
};
