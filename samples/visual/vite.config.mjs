export default {
  build: {
    outDir: 'out/webview',
    lib: { entry: 'webview/main.ts', formats: ['iife'], name: 'card', fileName: () => 'main.js', cssFileName: 'main' },
  },
};
