// The script of the HTML report. The build bundles it.
import { all } from './assets';
import { unpackEvidenceIn } from './evidence';
import { connectFilter } from './filter';

function openLinkedCard(): void {
  const card = document.getElementById(location.hash.slice(1));
  if (card instanceof HTMLDetailsElement) card.open = true;
}

connectFilter();
for (const details of all<HTMLDetailsElement>(document, '.card, .try')) {
  details.addEventListener('toggle', () => details.open && unpackEvidenceIn(details));
  if (details.open) unpackEvidenceIn(details);
}
addEventListener('hashchange', openLinkedCard);
openLinkedCard();
