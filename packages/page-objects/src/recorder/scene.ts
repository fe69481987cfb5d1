import type { Gesture, RecordedEvent } from '../in-page/protocol';
import { entriesOf, type Entry, flattened, toEntry } from '../outline/entries';

/** A gesture, and the window as it was at that moment. */
export interface Scene<Kind extends Gesture['type'] = Gesture['type']> {
  gesture: Gesture & { type: Kind };
  /** Every entry on screen, each before its children. */
  all: Entry[];
  /** The innermost entry that the gesture took place in. */
  hit: Entry | undefined;
  /** A short description of the gesture's target, for a comment in the recorded test. */
  place: string;
}

function innermost(entries: readonly Entry[]): Entry | undefined {
  const distanceOf = ({ hit }: Entry): number => hit?.distance ?? 0;
  return entries.filter(({ hit }) => hit).sort((first, second) => distanceOf(first) - distanceOf(second))[0];
}

export function sceneOf({ gesture, outline, inWebview, place }: RecordedEvent): Scene {
  const all = flattened(entriesOf(outline));
  const outer = innermost(all);
  const hit = inWebview && outer?.kind === 'webview' ? toEntry(inWebview, outer) : outer;
  return { gesture, all, hit, place };
}
