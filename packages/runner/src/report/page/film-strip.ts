import { all, imageOf } from './assets';

/** A trace may have hundreds of pictures, so each is decoded when it scrolls into view. */
const thumbnails = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
    const image = target.querySelector('img') as HTMLImageElement;
    image.src = imageOf((target as HTMLElement).dataset.picture ?? '');
    thumbnails.unobserve(target);
  }
});

/** Unlike `scrollIntoView`, this leaves the page itself where it is. */
function scrollWithin(list: HTMLElement, { offsetLeft, offsetTop, offsetWidth, offsetHeight }: HTMLElement): void {
  list.scrollTo(offsetLeft + (offsetWidth - list.clientWidth) / 2, offsetTop + (offsetHeight - list.clientHeight) / 2);
}

/** Hides the console's lines that came after a frame, and marks those that came since the frame before. */
function showConsoleAt(evidence: HTMLElement, time: number, timeBefore: number): void {
  for (const row of all(evidence, '.console tr')) {
    const logged = Number(row.dataset.time);
    row.hidden = logged > time;
    row.classList.toggle('fresh', logged > timeBefore);
  }
  for (const { parentElement: box } of all(evidence, '.console')) box?.scrollTo(0, box.scrollHeight);
}

/** Ties the slider, the thumbnails, the steps, the large picture and the console to one moment of a trace. */
export function connectFilmStrip(evidence: HTMLElement): void {
  const [strip] = all(evidence, '.strip');
  if (!strip) return;
  const one = <Found extends HTMLElement>(selector: string): Found => evidence.querySelector(selector) as Found;
  const frames = all(strip, 'button');
  const steps = all(evidence, '.steps li');
  const slider = one<HTMLInputElement>('.scrubber');

  const show = (index: number): void => {
    const frame = frames[index];
    if (!frame) return;
    const { picture = '', time, step = '' } = frame.dataset;
    slider.value = String(index);
    slider.ariaValueText = one('.caption').textContent = frame.title;
    one<HTMLImageElement>('.screen img').src = imageOf(picture);
    one('.screen mark').style.cssText = frame.querySelector('mark')?.style.cssText ?? 'display: none';
    for (const each of frames) each.ariaPressed = String(each === frame);
    for (const row of steps) row.ariaCurrent = String(row.dataset.step === step);
    scrollWithin(strip, frame);
    const row = steps[Number(step)];
    if (row) scrollWithin(one('.steps'), row);
    showConsoleAt(evidence, Number(time), Number(frames[index - 1]?.dataset.time ?? 0));
  };

  slider.addEventListener('input', () => show(slider.valueAsNumber));
  for (const [index, frame] of frames.entries()) {
    frame.addEventListener('click', () => show(index));
    thumbnails.observe(frame);
  }
  for (const row of steps) {
    const first = frames.findIndex(({ dataset }) => dataset.step === row.dataset.step);
    row.querySelector('button')?.addEventListener('click', () => show(first));
  }
  show(frames.length - 1);
}
