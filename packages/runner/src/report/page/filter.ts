import { all } from './assets';

/** Has the search box and the outcomes' buttons hide the tests that do not match. */
export function connectFilter(): void {
  const search = document.querySelector('input[type=search]') as HTMLInputElement;
  const buttons = all(document, '.counts button');
  const files = all<HTMLDetailsElement>(document, '.file').map((file) => ({ file, wasOpen: file.open }));
  const tests = all(document, '[data-outcome]').map((element) => {
    const { outcome, search: extra = '' } = element.dataset;
    const shown = (element.querySelector('summary') ?? element).querySelector('.title')?.textContent;
    const errors = all(element, '.message').map(({ textContent }) => textContent);
    return { element, outcome, text: [shown, extra, ...errors].join(' ').toLowerCase() };
  });

  const apply = (): void => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const outcome = buttons.find(({ ariaPressed }) => ariaPressed === 'true')?.dataset.shows;
    const isFiltered = words.length > 0 || Boolean(outcome);
    for (const test of tests)
      test.element.hidden =
        (Boolean(outcome) && test.outcome !== outcome) || !words.every((word) => test.text.includes(word));
    for (const { file, wasOpen } of files) file.open = isFiltered || wasOpen;
    for (const group of all(document, '.file, main > section'))
      group.hidden = isFiltered && !group.querySelector('[data-outcome]:not([hidden])');
    (document.getElementById('no-match') as HTMLElement).hidden =
      tests.some(({ element }) => !element.hidden) || !isFiltered;
  };

  search.addEventListener('input', apply);
  for (const button of buttons) {
    button.addEventListener('click', () => {
      const wasPressed = button.ariaPressed === 'true';
      for (const each of buttons) each.ariaPressed = String(wasPressed ? !each.dataset.shows : each === button);
      apply();
    });
  }
}
