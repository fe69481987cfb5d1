import { readField, structure } from './dom';
import type { Branch } from './protocol';
import { indexOf } from './virtual-list';

export function levelOf(row: Element): number {
  return Number((row.querySelector(structure.firstCompactName) ?? row).getAttribute('aria-level'));
}

export function positionOf(row: Element): string | null {
  return row.getAttribute('aria-posinset');
}

export function isAtItsPlace(row: Element, { level, position }: Branch): boolean {
  return levelOf(row) === level && (position === undefined || positionOf(row) === position);
}

/** Whether the row's ancestors are those of the branch. Undefined if too few of them are in the DOM to tell. */
export function liesOnBranch(row: Element, rendered: readonly Element[], branch: Branch): boolean | undefined {
  if (branch.ancestors.length === 0) return true;
  const byIndex = new Map(rendered.map((other) => [indexOf(other), other]));
  const unconfirmed = [...branch.ancestors];
  for (let index = indexOf(row) - 1, level = levelOf(row); unconfirmed.length > 0; index--) {
    const above = byIndex.get(index);
    if (!above) return index < 0 ? false : undefined;
    if (levelOf(above) >= level) continue;
    level = levelOf(above);
    if (readField(above, branch.label) !== unconfirmed.pop()) return false;
  }
  return true;
}

/**
 * For a scan from the top of a tree. Gives a function to call with every row in order, which says whether the row has
 * the branch's ancestors.
 */
export function branchTracker(branch: Branch): (row: Element) => boolean {
  const above: { level: number; label: string | null }[] = [];
  return (row) => {
    const level = levelOf(row);
    while ((above.at(-1)?.level ?? -1) >= level) above.pop();
    const isOnBranch = branch.ancestors.every(
      (label, index) => above.at(index - branch.ancestors.length)?.label === label,
    );
    above.push({ level, label: readField(row, branch.label) });
    return isOnBranch;
  };
}
