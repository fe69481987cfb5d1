import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { givenByConfig } from '@extest-ui/cli/out/config/load';
import { builtInLocators, withOverrides } from '@extest-ui/locators';
import { columnAt, findOccurrence, linesOf, positionAt } from '@extest-ui/page-objects/out/editor/text-positions';
import { bestMatch, bestMatches, normalise } from '@extest-ui/page-objects/out/engine/matching';
import { matchCommands } from '@extest-ui/page-objects/out/workbench/command-match';
import { normaliseRequest, SetupError } from '@extest-ui/setup';
import { releaseFor } from '@extest-ui/setup/out/web-editor/releases';
import { expect } from 'chai';
import fc from 'fast-check';
import { By } from 'selenium-webdriver';
import { makeFolder } from '../support/files';

const seeded = { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns: 300 };
const holds = (property) => fc.assert(property, seeded);

/** Few pieces, so that labels are often alike. */
const textOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((some) => some.join(''));
const label = textOf(
  'a',
  'A',
  'b',
  ' ',
  '"',
  "'",
  '[',
  '(',
  ')',
  '.*',
  '\\',
  ': ',
  '$(add)',
  '漢',
  '🎉',
  'e\u0301',
  'é',
);
const line = textOf('a', ' ', '\t', '漢', '🎉', 'e\u0301');
const matchCommand = (entries, wanted): any => matchCommands(entries, wanted)[0];
const same = (text: string) => text;

describe('for any labels', () => {
  const anyOptions = fc.record({ partial: fc.boolean(), anyCase: fc.boolean(), withShortcut: fc.boolean() });

  it('an exact label wins, wherever it stands', () =>
    holds(
      fc.property(fc.array(label), label, fc.array(label), anyOptions, (before, wanted, after, options) => {
        expect(bestMatch([...before, wanted, ...after], same, wanted, options)).to.equal(wanted);
      }),
    ));

  it('text is never a pattern: what is found holds what was asked for', () =>
    holds(
      fc.property(fc.array(label), label, fc.boolean(), (labels, wanted, partial) => {
        const fits = (text: string) =>
          text === wanted ||
          (normalise(wanted) !== '' &&
            (partial ? normalise(text).includes(normalise(wanted)) : normalise(text) === normalise(wanted)));
        const found = bestMatch(labels, same, wanted, { partial });
        expect(found === undefined ? partial || !labels.some(fits) : fits(found)).to.equal(true);
      }),
    ));

  describe('that are made of words', () => {
    /** No syllable comes twice, so a part of a label can have come from only one place in it. */
    const syllables = ['ba', 'de', 'fi', 'go', 'hu', 'jé', 'kö', 'ля', 'мы', 'πω'];
    const joint = fc.constantFrom(' ', '-', '_', '.', ': ', '/', ' (', '🎉', 'capital', 'none', 'none', 'none');
    const phrase = fc
      .tuple(fc.shuffledSubarray(syllables, { minLength: 1 }), fc.array(joint, { minLength: 10, maxLength: 10 }))
      .map(([pieces, joints]) => {
        let text = '';
        const wordStarts = pieces.flatMap((piece, index) => {
          const before = index === 0 ? '' : joints[index];
          text += before === 'capital' ? piece[0].toUpperCase() + piece[1] : before.replace('none', '') + piece;
          return before === 'none' ? [] : [text.length - 2];
        });
        return { text, wordStarts };
      });

    it('a part fits from the start of each word and from no other letter, in a list and in the palette', () =>
      holds(
        fc.property(phrase, fc.integer({ min: 1, max: 30 }), ({ text, wordStarts }, length) => {
          const entries = [{ label: text, alias: null, id: 'it', highlighted: true }];
          for (const { index } of text.matchAll(/\p{L}/gu)) {
            const part = [...text.slice(index)].slice(0, length).join('');
            const found = [
              bestMatches([text], same, part, { partial: true }),
              matchCommands(entries, part.toUpperCase()),
            ];
            expect(
              found.map((each) => each.length > 0),
              `${part} in ${text}`,
            ).to.deep.equal(Array(2).fill(wordStarts.includes(index)));
          }
        }),
      ));

    it('a part fits anywhere in a script that has no spaces', () =>
      holds(
        fc.property(
          ...(Array(3).fill(textOf('漢', '字', 'か', 'カ', 'ー', 'ก')) as [any, any, any]),
          (before, part, after) => {
            fc.pre(part !== '');
            expect(
              bestMatches([[before, part, after].join('')], same, part as string, { partial: true }),
            ).to.have.length(1);
          },
        ),
      ));
  });

  it('the palette runs the exact title, and never a row that is no command', () =>
    holds(
      fc.property(fc.array(fc.tuple(label, fc.boolean())), label, (rows, wanted) => {
        const entries = rows.map(([text, isCommand], index) => ({
          label: text,
          alias: null,
          id: isCommand ? `id.${index}` : null,
          highlighted: true,
        }));
        expect(matchCommand(entries, wanted)?.id).not.to.equal(null);
        expect(
          matchCommand([...entries, { label: wanted, alias: null, id: 'it', highlighted: true }], wanted)?.label,
        ).to.equal(wanted);
      }),
    ));
});

describe('for any text', () => {
  it('a position is found again by its column', () =>
    holds(
      fc.property(line, line, fc.integer({ min: 1, max: 8 }), (before, after, tabSize) => {
        const column = columnAt(before + after, before.length, tabSize);
        expect(positionAt(['', before + after], 2, column, tabSize)).to.deep.equal({
          line: 1,
          character: before.length,
        });
      }),
    ));

  it('an occurrence spans exactly the text, whatever the line ends', () =>
    holds(
      fc.property(
        fc.array(line, { minLength: 1 }),
        fc.array(line.filter(Boolean), { minLength: 1, maxLength: 2 }),
        fc.constantFrom('\n', '\r\n'),
        fc.integer({ min: 1, max: 4 }),
        (around, wanted, end, nth) => {
          const lines = linesOf([...around, ...wanted, ...around].join(end));
          const { start, end: last } = findOccurrence(lines, wanted.join(end), nth)!.span;
          const spanned = lines.slice(start.line, last.line + 1);
          spanned.push(spanned.pop()!.slice(0, last.character));
          expect(spanned.join('\n').slice(start.character)).to.equal(wanted.join('\n'));
        },
      ),
    ));
});

describe('for any versions and locators', () => {
  const numbers = fc.tuple(fc.integer({ min: 110, max: 113 }), fc.nat(2));

  it('the release is that very version if there is one, and never another minor', () =>
    holds(
      fc.property(fc.uniqueArray(numbers, { selector: String }), numbers, (published, [minor, patch]) => {
        const releases = published
          .sort((first, second) => first[0] - second[0] || first[1] - second[1])
          .map((pair) => `4.${pair.join('.')}`);
        const ofMinor = releases.filter((release) => release.startsWith(`4.${minor}.`));
        expect(releaseFor(`1.${minor}.${patch}`, releases)).to.equal(
          ofMinor.find((release) => release === `4.${minor}.${patch}`) ?? ofMinor.at(-1),
        );
      }),
    ));

  it('a version is refused in plain words, or comes out in a form that stays as it is', () =>
    holds(
      fc.property(
        textOf('1', '137', '.', '.0', 'v', '-insider', 'latest', '../', ' '),
        fc.constantFrom('stable', 'insider'),
        (version, quality: any) => {
          let request;
          try {
            request = normaliseRequest({ version, quality });
          } catch (error) {
            return void expect(error).to.be.instanceOf(SetupError);
          }
          expect(request.version).to.match(/^(latest|\d+\.\d+\.\d+(-insider)?)$/);
          expect(normaliseRequest(request)).to.deep.equal(request);
        },
      ),
    ));

  it('an override replaces its own key and no other', () => {
    const keys = Object.entries(builtInLocators).flatMap(([group, own]) => Object.keys(own).map((key) => [group, key]));
    return holds(
      fc.property(fc.constantFrom(...keys), label, ([group, key], css) => {
        const merged = withOverrides(builtInLocators, { [group]: { [key]: By.css(css) } });
        expect(keys.filter(([one, other]) => merged[one][other] !== builtInLocators[one][other])).to.deep.equal([
          [group, key],
        ]);
        expect(merged[group][key]).to.deep.equal(By.css(css));
      }),
    );
  });
});

describe('for any config file', () => {
  const file = path.join(makeFolder(), 'extester.config.json');
  const encodings = [
    same,
    (text) => `\ufeff${text}`,
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
  ];

  it('values are read as written, in any encoding and with comments', () =>
    holds(
      fc.asyncProperty(
        fc.array(textOf('a', '//', '/*', '"', '\\', ',]', '漢', '🎉').filter(Boolean), { minLength: 1 }),
        fc.integer({ min: 1 }),
        fc.constantFrom(...encodings),
        fc.constantFrom('\n', '\r\n'),
        async (launchArgs, workers, encode, end) => {
          writeFileSync(
            file,
            encode(
              `{ // mine${end}"run": { "workers": ${workers}, /* and */ "launchArgs": ${JSON.stringify(launchArgs)}, },${end}}`,
            ),
          );
          expect(await givenByConfig(file, 'run')).to.deep.equal({ launchArg: launchArgs, workers });
        },
      ),
    ));

  it('anything else is read, or refused with the name of the file', () => {
    const key = fc.constantFrom(
      'run',
      'setup',
      'version',
      'workers',
      'storage',
      'testFiles',
      'packageOptions',
      'constructor',
      '__proto__',
      '',
    );
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof({ maxDepth: 3 }, fc.jsonValue({ maxDepth: 1 }), fc.dictionary(key, tie('value'), { maxKeys: 2 })),
    }));
    return holds(
      fc.asyncProperty(value, fc.option(fc.nat(30)), async (config, cut) => {
        writeFileSync(
          file,
          JSON.stringify(config)
            .slice(0, cut ?? undefined)
            .toWellFormed(),
        );
        const outcome = await givenByConfig(file, 'both').catch((error) => error);
        if (outcome instanceof Error)
          expect(outcome).to.be.instanceOf(SetupError).with.property('message').that.contains(file);
        else expect(outcome).to.be.an('object');
      }),
    );
  });
});
