// A separate module, so that importing `VSBrowser` does not load all the code that starts an editor.
import { NoEditorError } from '@extest-ui/page-objects/engine';
import type { Session } from './session';

export const current: { session: Session | undefined } = { session: undefined };

export function currentSession(): Session {
  if (!current.session) throw new NoEditorError();
  return current.session;
}
