// The screen beside the steps that led to a failure, and with `--trace` the film strip of their pictures.
import type { TimelineStep, TracedAction } from '@extest-ui/page-objects/engine';
import { type Markup, markup } from './markup';
import type { Failure } from './results';

interface Frame extends Pick<TracedAction, 'picture' | 'time' | 'box'> {
  caption: string;
  /** The index of its step. */
  step?: number;
}

export function formatDuration(duration: number): string {
  if (duration < 1000) return `${Math.round(duration)} ms`;
  const seconds = Math.round(duration / 1000);
  return seconds < 60 ? `${(duration / 1000).toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

function framesOf({ text, startedAt, duration = 0, picture, actions = [] }: TimelineStep, step: number): Frame[] {
  const before = actions.map((action) => ({ ...action, caption: action.text, step }));
  return picture ? [...before, { picture, time: startedAt + duration, caption: `After ${text}`, step }] : before;
}

function thumbnail({ picture, time, box, caption, step }: Frame): Markup {
  // A report may come from somebody else, so its figures are made numbers before they go into a style.
  const percent = (share: number): string => `${(Number(share) * 100).toFixed(2)}%`;
  const mark =
    box &&
    markup`<mark style="left:${percent(box.x)};top:${percent(box.y)};width:${percent(box.width)};height:${percent(box.height)}"></mark>`;
  return markup`<button title="${caption}" data-picture="${picture}" data-time="${time}" data-step="${step ?? 'end'}"><img alt="${caption}">${mark}</button>`;
}

function stepRow(step: TimelineStep, index: number): Markup {
  const { text, place, duration, error, count } = step;
  const label = markup`<code>${text}</code>${count && ` ×${count}`}`;
  return markup`<li data-step="${index}" class="${(error !== undefined || duration === undefined) && 'failed'}">
${framesOf(step, index).length > 0 ? markup`<button>${label}</button>` : markup`<span>${label}</span>`}
<small>${duration === undefined ? 'never returned' : formatDuration(duration)}</small>
<small class="place">${place}${error && ` · ${error.split('\n')[0]}`}</small></li>`;
}

export function sceneSection({ screenshot, steps }: Failure): Markup {
  const frames = steps.flatMap(framesOf);
  const isTraced = frames.length > 0;
  if (screenshot) frames.push({ picture: screenshot, time: Infinity, caption: 'At the failure' });
  const last = frames.at(-1);
  return markup`${
    isTraced &&
    markup`<div class="strip">${frames.map(thumbnail)}</div>
<input class="scrubber" type="range" min="0" max="${frames.length - 1}" aria-label="The moment of the test">`
  }
<div class="scene">
${last && markup`<div><h4 class="caption">${last.caption}</h4><div class="screen"><img alt="The editor's window" data-image="${last.picture}"><mark style="display:none"></mark></div></div>`}
${steps.length > 0 && markup`<div><h4>Steps</h4><ol class="steps scroll">${steps.map(stepRow)}</ol></div>`}
</div>`;
}
