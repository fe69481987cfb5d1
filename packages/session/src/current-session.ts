// Apart from the rest, so that importing `VSBrowser` does not load all that starting an editor takes.
import { NoEditorError } from '@extest-ui/page-objects/engine';
import type { Session } from './session';

export const current: { session: Session | undefined } = { session: undefined };

export function currentSession(): Session {
  if (!current.session) throw new NoEditorError();
  return current.session;
}
