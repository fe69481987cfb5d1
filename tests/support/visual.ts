import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';

export const importFixtures = "import * as f from 'extest-ui/fixtures';";

export function readPicture(file: string | Buffer) {
  const { width, height, data } = PNG.sync.read(Buffer.isBuffer(file) ? file : readFileSync(file));
  const at = (x: number, y: number) => `#${data.toString('hex', 4 * (y * width + x), 4 * (y * width + x) + 3)}`;
  return { size: `${width}x${height}`, at };
}

export function readBaseline(project: string, place: string) {
  return readPicture(path.join(project, 'baselines', `${place}-chromium-linux.png`));
}
