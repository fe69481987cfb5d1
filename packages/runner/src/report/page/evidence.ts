import { all, imageOf, textOf } from './assets';
import { connectFilmStrip } from './film-strip';

async function showSnapshot(details: HTMLElement): Promise<void> {
  const { html = '', styles = '' } = details.dataset;
  const [body, ...sheets] = await Promise.all([html, ...styles.split(' ').filter(Boolean)].map(textOf));
  const head = sheets.map((sheet) => `<style>${sheet.replaceAll('</', '<\\/')}</style>`).join('');
  (details.querySelector('iframe') as HTMLIFrameElement).srcdoc = `<!doctype html>${head}${body}`;
}

function connect(evidence: HTMLElement): void {
  for (const image of all<HTMLImageElement>(evidence, 'img[data-image]')) {
    image.src = imageOf(image.dataset.image ?? '');
    image.addEventListener('click', () => image.closest('.scene, .comparison')?.classList.toggle('wide'));
  }
  for (const range of all<HTMLInputElement>(evidence, '.slider input'))
    range.addEventListener('input', () => range.parentElement?.style.setProperty('--split', `${range.value}%`));
  for (const details of all(evidence, 'details[data-html]'))
    details.addEventListener('toggle', () => void showSnapshot(details), { once: true });
  for (const steps of all(evidence, '.steps')) steps.scrollTop = steps.scrollHeight;
  connectFilmStrip(evidence);
}

/** A failure's evidence is kept as text until its card or its try is opened, so that a long report loads quickly. */
export function unpackEvidenceIn(details: HTMLDetailsElement): void {
  for (const packed of all(details, ':scope > .failure > script')) {
    const evidence = Object.assign(document.createElement('div'), { className: 'evidence' });
    evidence.innerHTML = packed.textContent;
    packed.replaceWith(evidence);
    connect(evidence);
  }
}
