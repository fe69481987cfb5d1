import {
  isCommit,
  messageOf,
  normaliseRequest,
  readRecord,
  say,
  SetupError,
  UnavailableError,
  writeRecord,
} from '@extest-ui/setup';
import type { HostName, SessionOptions } from '../options';
import type { Storage } from '../storage';
import { desktopHost } from './desktop/desktop-host';
import type { VSCodeInstallation, Host, HostRequest } from './host';
import { standaloneHost } from './standalone/standalone-host';
import { webHost } from './web/web-host';

/**
 * Whether a command chooses its editor or reuses the choice recorded in the storage folder. Projects run several
 * commands in a row on one storage folder, and give the version only to the first.
 */
export type EditorSource = 'choose anew' | 'follow set-up' | 'follow set-up, never download';

export interface ChosenEditor {
  editor: VSCodeInstallation;
  /** Set when `auto` had to fall back on the web host. */
  fallbackNotice: string | undefined;
}

interface ChoiceRecord extends Pick<SessionOptions, 'quality' | 'codePath'> {
  version: 1;
  host: HostName;
  editorVersion: string;
  exactVersion: string;
  fallbackNotice: string | undefined;
}

const hosts: Record<HostName, Host> = { desktop: desktopHost, web: webHost, standalone: standaloneHost };

function agreesWith(choice: ChoiceRecord, { host, quality, codePath, codeVersion }: SessionOptions): boolean {
  return (
    [choice.host, 'auto'].includes(host) &&
    (!quality || quality === (choice.quality ?? 'stable')) &&
    (!codePath || codePath === choice.codePath) &&
    ['latest', choice.editorVersion, choice.exactVersion].includes(codeVersion)
  );
}

async function desktopOrElseWeb(request: HostRequest): Promise<ChosenEditor> {
  const { version, quality } = normaliseRequest({
    version: request.options.codeVersion,
    quality: request.options.quality ?? 'stable',
  });
  try {
    return { editor: await desktopHost(request), fallbackNotice: undefined };
  } catch (error) {
    if (!(error instanceof UnavailableError) || quality === 'insider' || isCommit(version)) throw error;
    if (!request.cachedOnly)
      say(`${error.message}\nDesktop VS Code cannot be downloaded, so the web host is used instead.`);
    const editor = await webHost(request).catch((webError: unknown) => {
      throw request.cachedOnly
        ? error
        : new SetupError('Neither host can be set up.', [`desktop: ${error.message}`, `web: ${messageOf(webError)}`]);
    });
    return {
      editor,
      fallbackNotice:
        'This run uses the web host, because no desktop VS Code could be had. With --host desktop, that would be an error.',
    };
  }
}

export async function chooseEditor(
  options: SessionOptions,
  storage: Storage,
  source: EditorSource,
): Promise<ChosenEditor> {
  const recordFile = storage.editorRecord;
  const cachedOnly = source === 'follow set-up, never download';
  const earlier = source === 'choose anew' ? undefined : await readRecord<ChoiceRecord>(recordFile, 1);
  if (earlier && agreesWith(earlier, options)) {
    const { host, exactVersion: codeVersion, quality, codePath, fallbackNotice } = earlier;
    const editor = await hosts[host]({ options: { ...options, codeVersion, quality, codePath }, storage, cachedOnly });
    return { editor, fallbackNotice: options.host === 'auto' ? fallbackNotice : undefined };
  }

  const request = { options, storage, cachedOnly };
  const { editor, fallbackNotice } =
    options.host === 'auto'
      ? await desktopOrElseWeb(request)
      : { editor: await hosts[options.host](request), fallbackNotice: undefined };
  const { host, version: editorVersion, exactVersion } = editor;
  const quality = editorVersion.endsWith('-insider') ? 'insider' : 'stable';
  await writeRecord<ChoiceRecord>(recordFile, {
    version: 1,
    host,
    editorVersion,
    exactVersion,
    quality,
    codePath: options.codePath,
    fallbackNotice,
  });
  return { editor, fallbackNotice };
}
