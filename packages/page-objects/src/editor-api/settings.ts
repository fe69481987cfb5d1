import type { EditorFunction } from '@extest-ui/bridge';
import { asStep } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { prepareForNotifications, settle } from '../engine/settle';

/** Where a setting is written: to the user's settings, or to those of the open workspace. */
export type SettingScope = 'user' | 'workspace';

const updateSetting: EditorFunction<[string, unknown, SettingScope], unknown> = async (vscode, key, value, scope) => {
  const settings = vscode.workspace.getConfiguration();
  const before = settings.inspect(key)?.[scope === 'user' ? 'globalValue' : 'workspaceValue'];
  await settings.update(key, value, scope === 'user');
  return before;
};

/** Changes a setting, and resolves to the value that it had in that scope before. */
export function setSetting(key: string, value: unknown, scope: SettingScope): Promise<unknown> {
  return asStep(
    async () => {
      await prepareForNotifications();
      const before = await inExtensionHost(updateSetting, [key, value, scope]);
      await settle({ mayRunExtension: true });
      return before;
    },
    { name: 'setSetting', args: [key, value] },
  );
}
