import { error as seleniumErrors } from 'selenium-webdriver';
import type { Obstacle } from '../in-page/protocol';
import { capitalised, Miss, quoteAll } from './miss';
import { type Target, withArticle } from './target';

function absence(target: Target, siblings: readonly string[]): Miss {
  if (target.wasSeen) {
    return new Miss(`${capitalised(withArticle(target.fullName))} is gone`, {
      type: seleniumErrors.StaleElementReferenceError,
      details: [siblings.length > 0 ? `In its place: ${quoteAll(siblings)}` : undefined, target.advice],
    });
  }
  const owner = target.parent ? ` in ${withArticle(target.parent.fullName)}` : '';
  return new Miss(`No ${target.name}${owner}`, {
    details: [target.selector && `Looked for: ${target.selector}`, target.advice],
  });
}

/** Turns an obstacle that the page reported into a miss, with its message, error class and retry policy. */
export function explain(obstacle: Obstacle, target: Target | undefined): Miss {
  const subject = target ? capitalised(withArticle(target.fullName)) : 'The workbench';
  const notInteractable = { type: seleniumErrors.ElementNotInteractableError };
  switch (obstacle.kind) {
    case 'missing': {
      const absent = target?.selfAndAncestors[obstacle.segment];
      return absent ? absence(absent, obstacle.siblings) : new Miss('No workbench');
    }
    case 'hidden':
      return new Miss(`${subject} is not visible`, notInteractable);
    case 'disabled':
      return new Miss(`${subject} is disabled`, notInteractable);
    case 'moving':
      return new Miss(`${subject} is still moving`, { ...notInteractable, retry: 'untilDeadline' });
    case 'unfocusable':
      return new Miss(`${subject} does not take the keyboard focus`, {
        ...notInteractable,
        details: [`The focus is on ${obstacle.focused}`],
      });
    case 'unfinished':
      return new Miss(`${subject} has been read only as far as row ${obstacle.rows}`, { retry: 'untilDeadline' });
    case 'covered':
      return new Miss(`${subject} is covered by ${obstacle.by}`, {
        type: seleniumErrors.ElementClickInterceptedError,
        // A dialog does not go away by itself.
        retry: obstacle.byDialog ? 'untilQuiet' : 'untilDeadline',
        details: ['Close what covers it first.'],
      });
  }
}
