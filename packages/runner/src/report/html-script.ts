/** Runs in the report. Pictures and snapshots lie in the page as Base64, once each, and are unpacked when they are shown. */
export const pageScript = `
const base64Of = (name) => document.getElementById(name).textContent;
const imageOf = (name) => 'data:image/' + (name.endsWith('.jpg') ? 'jpeg' : 'png') + ';base64,' + base64Of(name);

function textOf(name) {
  const bytes = Uint8Array.from(atob(base64Of(name)), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).text();
}

for (const image of document.querySelectorAll('img[data-image]')) {
  image.src = imageOf(image.dataset.image);
  image.addEventListener('click', () => image.closest('.scene, .comparison').classList.toggle('wide'));
}

for (const range of document.querySelectorAll('.slider input'))
  range.addEventListener('input', () => range.parentElement.style.setProperty('--split', range.value + '%'));

for (const steps of document.querySelectorAll('.steps')) steps.scrollTop = steps.scrollHeight;

for (const button of document.querySelectorAll('button[data-picture]')) {
  button.addEventListener('click', () => {
    const scene = button.closest('.scene');
    const image = scene.querySelector('img');
    const wasChosen = button.ariaPressed === 'true';
    for (const other of scene.querySelectorAll('button')) other.ariaPressed = String(other === button && !wasChosen);
    image.src = imageOf(wasChosen ? image.dataset.image : button.dataset.picture);
  });
}

for (const details of document.querySelectorAll('details[data-html]')) {
  const show = async () => {
    const { html, styles } = details.dataset;
    const [body, ...sheets] = await Promise.all([html, ...styles.split(' ').filter(Boolean)].map(textOf));
    const head = sheets.map((sheet) => '<style>' + sheet.replaceAll('</', '<\\\\/') + '</style>').join('');
    details.querySelector('iframe').srcdoc = '<!doctype html>' + head + body;
  };
  details.addEventListener('toggle', show, { once: true });
}

addEventListener('hashchange', () => document.querySelector('details:target')?.setAttribute('open', ''));
`;
