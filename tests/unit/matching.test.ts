import { bestMatch } from '@extest-ui/page-objects/out/engine/matching';
import { columnAt, findOccurrence, positionAt } from '@extest-ui/page-objects/out/editor/text-positions';
import { matchCommands } from '@extest-ui/page-objects/out/workbench/command-match';
import { expect } from 'chai';

describe('matching labels', () => {
  const match = (labels, wanted, options?) => bestMatch<string>(labels, (label) => label, wanted, options);

  it('prefers exact to partial, and takes partial only when asked', () => {
    expect([
      match(['Save All', 'Save'], 'Save', { partial: true }),
      match(['Save All'], 'Save', { partial: true }),
      match(['Save All'], 'Save'),
    ]).to.deep.equal(['Save', 'Save All', undefined]);
  });

  it('takes a part only from the start of a word', () => {
    const fits = ([label, part]: string[]) => match([label], part, { partial: true }) !== undefined;
    const starts = ['Open File|File', 'auto-save|save', 'a.txt|.txt', 'openFile|File', 'XMLParser|Parser', 'v2.0|2.0'];
    const unspaced = ['打开文件|文件', 'ファイルを開く|開く', 'เปิดไฟล์|ไฟล์', '打开Git|Git'];
    const middles = [
      'Unlatch|latch',
      'Latch|atch',
      'UNDO|DO',
      'URLs|Ls',
      '110|10',
      'Отключить|ключить',
      'किताब|ताब',
      '비활성화|활성화',
    ];
    const fitting = (pairs: string[]) => pairs.filter((pair) => fits(pair.split('|')));
    expect(fitting([...starts, ...unspaced, ...middles])).to.deep.equal([...starts, ...unspaced]);
  });

  it('evens out spacing, icons and accents', () => {
    expect([match(['a b'], 'a \n b'), match(['Run'], '$(play) Run'), match(['é'], 'e\u0301')]).to.deep.equal([
      'a b',
      'Run',
      'é',
    ]);
  });

  it('takes text as text, and the empty text for no match', () => {
    expect([match(['abc'], 'a.c', { partial: true }), match(['abc'], '', { partial: true })]).to.deep.equal([
      undefined,
      undefined,
    ]);
  });

  it('gives the same answer each time for a global pattern', () => {
    const pattern = /b/g;
    expect([match(['ab'], pattern), match(['ab'], pattern)]).to.deep.equal(['ab', 'ab']);
  });
});

describe('matching commands', () => {
  const matchCommand = (entries, wanted): any => matchCommands(entries, wanted)[0];
  const entry = (label: string, more = {}) => ({
    label,
    id: label.toLowerCase(),
    alias: null,
    highlighted: true,
    ...more,
  });

  it('finds a translated command by its English title', () => {
    expect(matchCommand([entry('Ansicht: Alle schließen', { alias: 'View: Close All' })], 'close all')?.label).to.equal(
      'Ansicht: Alle schließen',
    );
  });

  it('prefers a title that lacks only its ellipsis to a longer one', () => {
    expect(
      matchCommand([entry('File: Open File in Browser'), entry('File: Open File...')], 'Open File')?.label,
    ).to.equal('File: Open File...');
  });

  it('refuses similar commands, scattered letters and rows that are no commands', () => {
    const entries = [
      entry('Open Log', { highlighted: false }),
      entry('Git: Undo'),
      entry('No matching commands', { id: null }),
    ];
    expect(['Log', 'gu', 'No matching commands'].map((text) => matchCommand(entries, text))).to.deep.equal(
      Array(3).fill(undefined),
    );
  });
});

describe('text positions', () => {
  it('goes between columns and characters', () => {
    const line = 'a\t🎉b';
    const characters = [1, 2, 5, 6, 7].map((column) => positionAt([line], 1, column, 4).character);
    expect(characters).to.deep.equal([0, 1, 2, 4, 5]);
    expect(characters.map((character) => columnAt(line, character, 4))).to.deep.equal([1, 2, 5, 6, 7]);
  });

  it('refuses places that do not exist', () => {
    expect(() => positionAt(['ab'], 1, 4, 4)).to.throw('The line has columns 1 to 3.');
    expect(() => positionAt(['ab'], 1, 0, 4)).to.throw('Column 0 does not exist');
    expect(() => positionAt(['ab'], 0, 1, 4)).to.throw('Line 0 does not exist');
  });

  it('finds text across lines', () => {
    expect(findOccurrence(['ab', 'cd'], 'b\r\nc', 1)?.span).to.deep.equal({
      start: { line: 0, character: 1 },
      end: { line: 1, character: 1 },
    });
  });
});
