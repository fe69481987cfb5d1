import path from 'node:path';
import type { Machine, SetupContext } from '../context';
import { SetupError } from '../setup-error';
import { majorOf } from './program';

/** A zip archive that holds a browser or a driver. */
export interface Build {
  version: string;
  url: string;
  sha256?: string;
}

const indexService = 'https://googlechromelabs.github.io/chrome-for-testing';
const fileService = 'https://storage.googleapis.com/chrome-for-testing-public';
const firstLinuxArmMajor = 153;

/** Chrome for Testing's name for a machine. Windows on arm64 runs the x64 build under emulation. */
function platformName({ platform, arch }: Machine): string {
  const names: Record<string, string> = {
    'linux-x64': 'linux64',
    'linux-arm64': 'linux-arm64',
    'darwin-x64': 'mac-x64',
    'darwin-arm64': 'mac-arm64',
    'win32-x64': 'win64',
    'win32-arm64': 'win64',
  };
  const name = names[`${platform}-${arch}`];
  if (!name) throw new SetupError(`Chrome for Testing has no build for ${platform} on ${arch}.`);
  return name;
}

async function latestRelease({ http, mirrors }: SetupContext, line: string): Promise<string> {
  const url = `${mirrors.driver ?? indexService}/LATEST_RELEASE_${line}`;
  const version = (await http.text(url)).trim();
  if (!/^\d+(\.\d+){3}$/.test(version)) throw new SetupError(`${url} did not answer with a version.`);
  return version;
}

function buildOf(context: SetupContext, product: string, version: string): Build {
  const platform = platformName(context.machine);
  if (platform === 'linux-arm64' && majorOf(version) < firstLinuxArmMajor) {
    throw new SetupError(`Chrome for Testing has no build for Linux on arm64 before version ${firstLinuxArmMajor}.`);
  }
  return { version, url: `${context.mirrors.driver ?? fileService}/${version}/${platform}/${product}-${platform}.zip` };
}

export async function stableBrowserBuild(context: SetupContext): Promise<Build> {
  return buildOf(context, 'chrome', await latestRelease(context, 'STABLE'));
}

/** The driver of the same build as the browser, or else of the same major version. */
export async function driverBuild(context: SetupContext, chromium: string): Promise<Build> {
  const version = await latestRelease(context, chromium.split('.').slice(0, 3).join('.')).catch(() =>
    latestRelease(context, String(majorOf(chromium))),
  );
  return buildOf(context, 'chromedriver', version);
}

/** Where the browser lies in its unpacked archive. */
export function browserExecutable(folder: string, machine: Machine): string {
  const name = 'Google Chrome for Testing';
  const inside: Partial<Record<NodeJS.Platform, string>> = {
    darwin: `${name}.app/Contents/MacOS/${name}`,
    win32: 'chrome.exe',
  };
  return path.join(folder, `chrome-${platformName(machine)}`, inside[machine.platform] ?? 'chrome');
}
