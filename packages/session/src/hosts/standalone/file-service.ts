import type { FileResponse, FileService } from '@extest-ui/bridge';
import { codeOf, messageOf } from '@extest-ui/setup';
import { findFiles, findText } from './file-search';
import { FileError, type Overlay } from './overlay';

function serviceOf(files: Overlay): FileService {
  return {
    stat: (place) => files.stat(place),
    readDirectory: (place) => files.list(place),
    readFile: (place) => files.read(place).toString('base64'),
    writeFile(place, content, { create, overwrite }): boolean {
      const isNew = !files.find(place);
      if (isNew ? !create : !overwrite) throw new FileError(isNew ? 'FileNotFound' : 'FileExists');
      files.write(place, Buffer.from(content, 'base64'));
      return isNew;
    },
    createDirectory: (place) => files.write(place, 'folder'),
    delete: (place) => files.delete(place),
    rename: (from, to, options) => files.rename(from, to, options),
    findFiles: (...args) => findFiles(files, ...args),
    findText: (...args) => findText(files, ...args),
  };
}

/** @param call JSON: the name of a method, then its arguments */
export function answerFileCall(files: Overlay, call: string): FileResponse {
  try {
    const [name, ...args] = JSON.parse(call) as [keyof FileService, ...unknown[]];
    return { value: (serviceOf(files)[name] as (...args: unknown[]) => unknown)(...args) ?? null };
  } catch (error) {
    if (error instanceof FileError) return { code: error.code };
    return codeOf(error) === 'EACCES' ? { code: 'NoPermissions' } : { error: messageOf(error) };
  }
}
