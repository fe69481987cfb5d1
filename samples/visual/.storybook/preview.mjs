const themes = {
  dark: { 'foreground': '#ddd', 'editorWidget-background': '#262626', 'button-background': '#0a66c2' },
  light: { 'foreground': '#333', 'editorWidget-background': '#f4f4f4', 'button-background': '#0a5bb0' },
};

export default {
  initialGlobals: { theme: 'light' },
  decorators: [
    (story, { globals }) => {
      for (const [name, colour] of Object.entries(themes[globals.theme]))
        globalThis.document.body.style.setProperty(`--vscode-${name}`, colour);
      return story();
    },
  ],
};
