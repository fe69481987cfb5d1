import path from 'node:path';
import type Mocha from 'mocha';
import type { FailureDetails } from '../events/protocol';
import type { Evidence } from '../evidence';
import { describeError, excerptAround, failingPlaceIn, messageBesideDiff } from './errors';
import type { ReportFolder } from './folder';
import { toPlainError } from './plain-error';
import type { Failure } from './results';

/** One failed attempt, in the forms for the report and for the event stream. */
export interface SavedFailure {
  stored: Failure;
  details: FailureDetails;
}

interface SaveContext {
  folder: ReportFolder;
  project: string;
  Mocha: typeof Mocha;
}

/** A path relative to the project, with forward slashes, so that a report reads the same on every system. */
export function fromProject(project: string, file: string): string {
  return path.relative(project, file).replaceAll(path.sep, '/');
}

/** Writes a failure's pictures and snapshots into the report's folder. */
export function saveFailure(error: Error, evidence: Evidence, { folder, project, Mocha }: SaveContext): SavedFailure {
  const { screenshot, outline, snapshots, steps, console, gaps } = evidence;
  const plain = toPlainError(error, Mocha);
  const { comparison, expected, actual } = plain;
  const described = describeError(plain, Mocha);
  const place = failingPlaceIn(described.stack);
  const source = place && excerptAround(place);
  const saveImage = (image: string | undefined): string | undefined => image && folder.addImage(image);
  const stored: Failure = {
    ...described,
    source: source && { ...source, file: fromProject(project, source.file) },
    comparison: comparison && {
      expected: saveImage(comparison.expected),
      actual: folder.addImage(comparison.actual),
      difference: saveImage(comparison.difference),
    },
    screenshot: saveImage(screenshot),
    outline,
    snapshots: snapshots.map(({ html, styles, ...rest }) => ({
      ...rest,
      html: folder.addText(html),
      styles: styles.map((sheet) => folder.addText(sheet)),
    })),
    steps: steps.map(({ picture, place: stepPlace, actions, ...rest }) => ({
      ...rest,
      place: stepPlace && fromProject(project, stepPlace),
      picture: saveImage(picture),
      actions: actions?.map((action) => ({ ...action, picture: folder.addImage(action.picture) })),
    })),
    console,
    gaps,
  };
  const fileOf = (asset: string | undefined): string | undefined => asset && folder.pathOf(asset);
  const details: FailureDetails = {
    message: messageBesideDiff(described),
    stack: described.stack,
    place,
    ...(described.diff && { expected, actual }),
    screenshot: fileOf(stored.screenshot),
    comparison: stored.comparison && {
      expected: fileOf(stored.comparison.expected),
      actual: folder.pathOf(stored.comparison.actual),
      difference: fileOf(stored.comparison.difference),
      baseline: comparison?.baseline,
    },
  };
  return { stored, details };
}
