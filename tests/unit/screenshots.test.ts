import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Baselines } from '@extest-ui/visual/out/compare/baselines';
import { check } from '@extest-ui/visual/out/compare/check';
import { expect } from 'chai';
import fc from 'fast-check';
import { PNG } from 'pngjs';
import { messageOf } from '../support/errors';
import { listFiles, makeFolder } from '../support/files';

/** 100 pixels wide, grey, with that many rows in another colour. */
function picture({ rows = 0, colour = '#ff0000', height = 100 } = {}) {
  const png = new PNG({ width: 100, height });
  png.data.fill(Buffer.from('808080ff', 'hex')).fill(Buffer.from(`${colour.slice(1)}ff`, 'hex'), 0, rows * 400);
  return PNG.sync.write(png);
}

const baselinesIn = (folder: string, update = false) =>
  new Baselines({ folder, update, tolerance: 0, ledger: makeFolder() });

function judge(baselines: Baselines, captures: Buffer[], { tolerance = 0.01, masks = [] as any[], name = 'a' } = {}) {
  const capture = () => Promise.resolve({ png: captures.length > 1 ? captures.shift()! : captures[0], masks });
  return check(baselines.claim(['ui', name], 'chromium-linux'), capture, { tolerance, retryFor: 0 });
}

describe('comparing a picture', () => {
  let folder: string;
  beforeEach(async () => {
    folder = makeFolder();
    expect(await judge(baselinesIn(folder, true), [picture({ rows: 9 }), picture()])).to.equal('written');
  });

  it('keeps the capture that two agree on, and nothing else', () => {
    expect(listFiles(folder)).to.deep.equal(['ui/a-chromium-linux.png']);
    expect(readFileSync(path.join(folder, 'ui/a-chromium-linux.png')).equals(picture())).to.equal(true);
  });

  it('lets 1% differ, and no more', async () => {
    expect(await judge(baselinesIn(folder), [picture({ rows: 1 })])).to.equal('matched');
    expect(await messageOf(judge(baselinesIn(folder), [picture({ rows: 2 })]))).to.match(
      /^2% of the pixels differ, and 1% may/,
    );
    expect(await judge(baselinesIn(folder), [picture({ rows: 2 })], { tolerance: 0.02 })).to.equal('matched');
  });

  it('tells a near shade from rounding', async () => {
    expect(await judge(baselinesIn(folder), [picture({ rows: 100, colour: '#818080' })])).to.equal('matched');
    expect(await messageOf(judge(baselinesIn(folder), [picture({ rows: 100, colour: '#8c8c8c' })]))).to.match(/^100%/);
  });

  it('lets a mask grow over plain background, but not over anything else or without bounds', async () => {
    const upTo = (height: number) => ({ masks: [{ x: 0, y: 0, width: 100, height }], tolerance: 0, name: 'masked' });
    await judge(baselinesIn(folder, true), [picture()], upTo(10));
    expect(await judge(baselinesIn(folder), [picture()], upTo(12))).to.equal('matched');
    expect(await messageOf(judge(baselinesIn(folder), [picture()], upTo(100)))).to.contain(
      'A mask covers more or less',
    );
    await judge(baselinesIn(folder, true), [picture({ rows: 11 })], upTo(10));
    expect(await messageOf(judge(baselinesIn(folder), [picture()], upTo(12)))).to.contain('A mask covers more or less');
  });

  it('passes over a mask, even a new one', async () => {
    const masks = [{ x: -5, y: 0, width: 500, height: 10 }];
    expect(await judge(baselinesIn(folder), [picture({ rows: 10 })], { masks, tolerance: 0 })).to.equal('matched');
  });

  it('fails on another size, a missing baseline and a damaged one, and writes nothing', async () => {
    expect(await messageOf(judge(baselinesIn(folder), [picture({ height: 101 })], { tolerance: 1 }))).to.match(
      /is 100x101, and its baseline 100x100/,
    );
    expect(await messageOf(judge(baselinesIn(folder), [picture()], { name: 'b' }))).to.match(
      /no baseline yet[^]*--update/,
    );
    writeFileSync(path.join(folder, 'ui/a-chromium-linux.png'), 'version 1');
    expect(await messageOf(judge(baselinesIn(folder), [picture()]))).to.match(/not a PNG image/);
    expect(listFiles(folder)).to.have.length(1);
  });

  it('lets no second picture of one name replace the first in an update', async () => {
    const baselines = baselinesIn(folder, true);
    expect(await judge(baselines, [picture({ rows: 50 })])).to.equal('written');
    expect(await messageOf(judge(baselines, [picture()]))).to.match(/^50%/);
    expect(() => baselines.claim(['ui', 'A'], 'chromium-linux')).to.throw('differ only in case');
  });

  it("lists the unused baselines of this system and of the run's groups", async () => {
    for (const name of ['ui/old-chromium-linux.png', 'ui/old-chromium-win32.png', 'other-chromium-linux.png'])
      writeFileSync(path.join(folder, name), '');
    const baselines = baselinesIn(folder);
    await judge(baselines, [picture()]);
    expect(baselines.notesOnOrphans(['ui'])[0].split('\n  ').slice(1)).to.deep.equal(['ui/old-chromium-linux.png']);
  });
});

describe('with no tolerance stated', () => {
  const width = 600;
  const height = 400;
  function pictureWith(pixels: number[]) {
    const png = new PNG({ width, height });
    png.data.fill(255);
    for (const pixel of pixels) png.data.fill(0, 4 * pixel, 4 * pixel + 3);
    return PNG.sync.write(png);
  }
  const noise = (share: number, seed: number) =>
    fc.sample(fc.noBias(fc.nat(width * height - 1)), { numRuns: share * width * height, seed });
  const square = (side: number) =>
    Array.from({ length: side ** 2 }, (_, at) => (90 + Math.floor(at / side)) * width + 70 + (at % side));
  const baseline = { file: 'a.png', mayWrite: false, read: () => pictureWith([]), write: () => Promise.resolve() };
  function judged(pixels: number[]) {
    const shot = { png: pictureWith(pixels), masks: [] };
    return check(baseline, () => Promise.resolve(shot), { tolerance: undefined, retryFor: 0 });
  }

  it('scattered noise passes up to 1%', async () => {
    for (const [seed, share] of [0.00001, 0.0001, 0.001, 0.003, 0.006, 0.0095].entries())
      expect(await judged(noise(Math.ceil(share * width * height) / width / height, seed)), `${share}`).to.equal(
        'matched',
      );
    expect(await messageOf(judged(noise(0.0125, 1)))).to.match(/^1\.2\d% of the pixels differ, and 1% may/);
  });

  it('a dot fails, and so does a larger one amid noise', async () => {
    expect(await messageOf(judged(square(2)))).to.match(/^The picture has changed in the 2x2 pixels at 70, 90\./);
    expect(await messageOf(judged([...noise(0.009, 2), ...square(5)]))).to.match(/pixels at (70|6\d), (90|8\d)\./);
  });
});

describe("for any picture's name", () => {
  const piece = fc.constantFrom('..', '.', '/', '\\', ' ', '%', '%2F', ':', 'con', 'a', 'ü', '\0', '~', 'x'.repeat(90));
  const name = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''));

  it('the file lies in its group, is valid on Windows, and belongs to no other name', () => {
    const baselines = baselinesIn('/baselines');
    const fileOf = (text: string) => baselines.claim(['ui', text, text], 'chromium-linux').file;
    const property = fc.property(name, name, (first, second) => {
      const [, top, group, ...parts] = fileOf(first).split('/');
      expect([top, group, parts.length]).to.deep.equal(['baselines', 'ui', 2]);
      for (const part of parts) expect(part).to.match(/^(?!con(\.|$))[^\\:\0]{0,200}[^\\:\0. ]$/);
      expect(fileOf(first) === fileOf(second)).to.equal(first === second);
    });
    fc.assert(property, { seed: 8, numRuns: 300 });
  });
});
