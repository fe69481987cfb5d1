import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { makeFolder, root } from './files';

export const importFixtures = "import * as f from 'extest-ui/fixtures';";

/** A copy of a sample that finds its packages in the checkout. */
export function copySample(name: string) {
  const project = makeFolder({}, 'my sample');
  const filter = (file: string) => !/[\\/](out|node_modules|baselines|storybook-static)$/.test(file);
  cpSync(path.join(root, 'samples', name), project, { recursive: true, filter });
  symlinkSync(path.join(root, 'node_modules'), path.join(project, '..', 'node_modules'), 'junction');
  return project;
}

export function readPicture(file: string | Buffer) {
  const { width, height, data } = PNG.sync.read(Buffer.isBuffer(file) ? file : readFileSync(file));
  const at = (x: number, y: number) => `#${data.toString('hex', 4 * (y * width + x), 4 * (y * width + x) + 3)}`;
  return { size: `${width}x${height}`, at };
}

export function readBaseline(project: string, place: string) {
  return readPicture(path.join(project, 'baselines', `${place}-chromium-linux.png`));
}
