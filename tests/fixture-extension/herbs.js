const vscode = require('vscode');

const { languages, Range } = vscode;
const slowly = (value) => new Promise((resolve) => setTimeout(resolve, 1200, value));
const occurrences = (document, pattern) =>
  [...document.getText().matchAll(pattern)].map(
    ({ index, 0: text }) => new Range(document.positionAt(index), document.positionAt(index + text.length)),
  );

function registerProviders() {
  languages.registerCodeLensProvider('herb', {
    provideCodeLenses: (document) => occurrences(document, /basil/g).map((range) => new vscode.CodeLens(range)),
    resolveCodeLens(lens) {
      const title = `Pick ${lens.range.start.line + 1}`;
      return slowly(
        Object.assign(lens, { command: { title, command: 'fixture.pluck', arguments: [{ label: title }] } }),
      );
    },
  });
  languages.registerInlayHintsProvider('herb', {
    provideInlayHints(document) {
      const parts = [': ', 'fresh herb'].map((text) => new vscode.InlayHintLabelPart(text));
      const hints = occurrences(document, /mint/g).map(({ end }) => new vscode.InlayHint(end, parts));
      return hints.length > 0 ? slowly(hints) : [];
    },
  });
  languages.registerInlineCompletionItemProvider('herb', {
    provideInlineCompletionItems: (document, position) =>
      document.lineAt(position).text === 'sow'
        ? [new vscode.InlineCompletionItem(' some dill\nand wait', new Range(position, position))]
        : [],
  });
  const signatures = [
    {
      label: 'mix(first, second)',
      documentation: 'Mixes two.',
      parameters: [{ label: 'first' }, { label: 'second', documentation: 'The rest.' }],
    },
    { label: 'mix(all)', parameters: [{ label: 'all' }] },
  ];
  const provideSignatureHelp = (document, position) => ({
    signatures,
    activeSignature: 0,
    activeParameter: document.lineAt(position).text.slice(0, position.character).split(',').length - 1,
  });
  languages.registerSignatureHelpProvider('herb', { provideSignatureHelp }, '(');
  languages.registerDocumentSymbolProvider('herb', {
    provideDocumentSymbols: (document) =>
      occurrences(document, /^bed \w+/gm).map(
        (range) =>
          new vscode.DocumentSymbol(document.getText(range).slice(4), '', vscode.SymbolKind.Class, range, range),
      ),
  });
  const locate = (documents, document, position) => {
    const word = new RegExp(document.getText(document.getWordRangeAtPosition(position)), 'g');
    return documents.flatMap((each) => occurrences(each, word).map((range) => new vscode.Location(each.uri, range)));
  };
  const herbs = () => vscode.workspace.textDocuments.filter(({ languageId }) => languageId === 'herb');
  languages.registerReferenceProvider('herb', { provideReferences: (...at) => locate(herbs(), ...at) });
  languages.registerDefinitionProvider('herb', {
    provideDefinition: (document, position) =>
      position.line > 0 ? locate([document], document, position).slice(0, 1) : [],
  });
}

/** Each answers for its own word only, so that other documents show nothing. */
function registerMarks() {
  const later = (results) => (results.length > 0 ? slowly(results) : []);
  languages.registerDocumentLinkProvider('herb', {
    provideDocumentLinks: (document) =>
      later(
        occurrences(document, /map#\d/g).map((range) => {
          const args = encodeURIComponent(JSON.stringify([{ label: document.getText(range) }]));
          return new vscode.DocumentLink(range, vscode.Uri.parse(`command:fixture.pluck?${args}`));
        }),
      ),
  });
  languages.registerColorProvider('herb', {
    provideDocumentColors: (document) =>
      later(occurrences(document, /saffron/g).map((range) => ({ range, color: new vscode.Color(1, 0.8, 0, 1) }))),
    provideColorPresentations: () => [],
  });
  languages.registerFoldingRangeProvider('herb', {
    provideFoldingRanges: (document) =>
      later(occurrences(document, /^row[^]*?^end/gm).map(({ start, end }) => ({ start: start.line, end: end.line }))),
  });
  languages.registerDocumentHighlightProvider('herb', {
    provideDocumentHighlights: (document, position) =>
      document.lineAt(position).text === 'seasoning'
        ? later(occurrences(document, /sage|saffron/g).map((range) => ({ range })))
        : [],
  });
  const call = (name, uri) =>
    new vscode.CallHierarchyItem(11, name, '', uri, new Range(0, 0, 0, 1), new Range(0, 0, 0, 1));
  languages.registerCallHierarchyProvider('herb', {
    prepareCallHierarchy: ({ uri }) => call('harvest', uri),
    provideCallHierarchyIncomingCalls: ({ uri, range }) => [{ from: call('cook', uri), fromRanges: [range] }],
    provideCallHierarchyOutgoingCalls: () => [],
  });
  Object.assign(languages.createLanguageStatusItem('soil', 'herb'), {
    text: '$(check) Moist',
    detail: 'The soil',
    command: { title: 'Water', command: 'fixture.pluck', arguments: [{ label: 'watered' }] },
  });
}

function registerComments(ran) {
  const controller = vscode.comments.createCommentController('fixture', 'Notes');
  const rangeProvider = {
    provideCommentingRanges: ({ uri, lineCount }) =>
      uri.path.endsWith('noted.herb') ? [new Range(0, 0, lineCount - 1, 0)] : [],
  };
  const commands = {
    // While there is a provider, VS Code opens a document again if its editor was closed as it appeared. On the web
    // host, that makes extensions lose the user's settings.json three minutes later. So there is one only on request.
    allowComments: (isAllowed) => void (controller.commentingRangeProvider = isAllowed ? rangeProvider : undefined),
    reply({ thread, text }) {
      thread.label = 'Gardeners';
      thread.comments = [
        ...thread.comments,
        { author: { name: 'Gardener' }, body: new vscode.MarkdownString(text), mode: vscode.CommentMode.Preview },
      ];
    },
    resolve: (thread) => thread.dispose(),
    like: ({ body }) => void ran.push(`liked ${body.value}`),
  };
  for (const [name, run] of Object.entries(commands)) vscode.commands.registerCommand(`fixture.${name}`, run);
}

/** The language "herb". Its lenses and inlay hints take their time, as those of a language server do. */
module.exports = (ran) => {
  registerProviders();
  registerMarks();
  registerComments(ran);
  vscode.window.registerFileDecorationProvider({
    provideFileDecoration: ({ path }) =>
      path.endsWith('ripe.herb')
        ? new vscode.FileDecoration('R', 'Ripe', new vscode.ThemeColor('charts.green'))
        : undefined,
  });
};
