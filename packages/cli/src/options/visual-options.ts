import path from 'node:path';
import type { BaselineOptions } from '@extest-ui/session';
import { SetupError } from '@extest-ui/setup';
import type { VisualOptions } from '@extest-ui/visual';
import { storyThemes } from '../config/keys';
import type { GivenOptions } from './given';
import { oneOf, parseSize, parseTimeout } from './values';

function parseTolerance(given: string | number): number {
  const [, amount, percent] = /^(\d*\.?\d+(?:e-\d+)?)(%)?$/.exec(String(given)) ?? [];
  const share = Number(amount) / (percent ? 100 : 1);
  if (share <= 1) return share;
  throw new SetupError(`--tolerance takes a share of the pixels, such as 0.01 or 1%, not "${given}".`);
}

function parseGlobal(text: string): [string, string] {
  const [, name, value] = /^([\w.-]+)[=:]([^;:]+)$/.exec(text) ?? [];
  if (name && value) return [name, value];
  throw new SetupError(`--story_global takes a name and a value, such as theme=dark, not "${text}".`);
}

function parseStorybook(place: string | undefined): string | undefined {
  if (!place || !/^https?:/i.test(place)) return place && path.resolve(place);
  if (URL.canParse(place)) return place;
  throw new SetupError(`--storybook takes a folder or an address, not "${place}".`);
}

export function resolveVisualOptions(
  given: GivenOptions,
  project: string,
): VisualOptions & { baselines: BaselineOptions } {
  const { update = false, baselineDir = path.join(project, 'baselines'), tolerance } = given;
  if (update && given.watch) throw new SetupError('--update and --watch cannot both be given.');
  return {
    baselines: {
      folder: path.resolve(baselineDir),
      update,
      tolerance: tolerance === undefined ? undefined : parseTolerance(tolerance),
    },
    fixturePatterns: given.fixtures,
    viteConfig: given.viteConfig && path.resolve(given.viteConfig),
    storybook: parseStorybook(given.storybook),
    storySize: parseSize(given.storySize ?? '420x720', '--story_size', 50),
    narrowStorySize: parseSize(given.narrowStorySize ?? '200x720', '--narrow_story_size', 50),
    storyGlobals: Object.fromEntries((given.storyGlobal ?? []).map(parseGlobal)),
    storyTheme: given.storyTheme ? oneOf(given.storyTheme, storyThemes, 'theme') : undefined,
    skip: given.skip ?? [],
    filters: given.filters ?? [],
    labels: given.label ?? [],
    renderTimeout: parseTimeout(given.timeout ?? '10s'),
  };
}
