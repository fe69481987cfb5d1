import { readFileSync } from 'node:fs';
import { withProgress } from '../output';
import { runProcess } from '../processes/start-process';

type Command = [program: string, ...args: string[]];

/** The things that a system's package manager can supply. */
export type Need = 'browser' | 'firefox' | 'webkit' | 'display' | 'libraries';

export interface System {
  platform: NodeJS.Platform;
  /** The distribution's id, then the ids of those it derives from. */
  distributions: string[];
  isRoot: boolean;
}

const apt = (...packages: string[]): Command[] => [
  ['apt-get', 'update'],
  ['apt-get', 'install', '-y', '--no-install-recommends', ...packages],
];

// Debian and Ubuntu have renamed some of these, and `satisfy` takes either name.
const electronLibraries = 'libnss3, libgbm1, libxkbfile1, libgtk-3-0t64 | libgtk-3-0, libasound2t64 | libasound2';

const recipes: Record<Need, Record<string, Command[]>> = {
  display: {
    debian: apt('xvfb'),
    fedora: [['dnf', 'install', '-y', 'xorg-x11-server-Xvfb']],
    arch: [['pacman', '-S', '--noconfirm', '--needed', 'xorg-server-xvfb']],
    suse: [['zypper', '--non-interactive', 'install', 'xorg-x11-server-Xvfb']],
  },
  libraries: {
    debian: [
      ['apt-get', 'update'],
      ['apt-get', 'satisfy', '-y', '--no-install-recommends', electronLibraries],
    ],
    fedora: [['dnf', 'install', '-y', 'nss', 'mesa-libgbm', 'libxkbfile', 'gtk3', 'alsa-lib']],
    arch: [['pacman', '-S', '--noconfirm', '--needed', 'nss', 'mesa', 'libxkbfile', 'gtk3', 'alsa-lib']],
  },
  firefox: {
    ubuntu: [['snap', 'install', 'firefox']],
    debian: apt('firefox-esr'),
    fedora: [['dnf', 'install', '-y', 'firefox']],
    arch: [['pacman', '-S', '--noconfirm', '--needed', 'firefox']],
    darwin: [['brew', 'install', '--cask', 'firefox']],
  },
  webkit: { debian: apt('webkit2gtk-driver'), fedora: [['dnf', 'install', '-y', 'webkitgtk6.0']] },
  browser: {
    ubuntu: [['snap', 'install', 'chromium']],
    debian: apt('chromium', 'chromium-driver', 'chromium-sandbox', 'fonts-liberation'),
    fedora: [['dnf', 'install', '-y', 'chromium', 'chromedriver']],
    arch: [['pacman', '-S', '--noconfirm', '--needed', 'chromium']],
    suse: [['zypper', '--non-interactive', 'install', 'chromium', 'chromedriver']],
    darwin: [['brew', 'install', '--cask', 'google-chrome']],
    win32: [
      [
        'winget',
        'install',
        '--exact',
        '--id',
        'Google.Chrome',
        '--accept-source-agreements',
        '--accept-package-agreements',
      ],
    ],
  },
};

function thisSystem(): System {
  let release = '';
  try {
    release = readFileSync('/etc/os-release', 'utf8');
  } catch {
    // Only Linux has the file.
  }
  const field = (name: string): string[] =>
    new RegExp(`^${name}="?([^"\n]*)`, 'm').exec(release)?.[1]?.split(' ') ?? [];
  return {
    platform: process.platform,
    distributions: [...field('ID'), ...field('ID_LIKE')],
    isRoot: process.getuid?.() === 0,
  };
}

function installCommands(need: Need, { platform, distributions, isRoot }: System): Command[] {
  const commands = [...distributions, platform].map((name) => recipes[need][name]).find(Boolean) ?? [];
  return platform === 'linux' && !isRoot ? commands.map((command) => ['sudo', ...command]) : commands;
}

/** The line that installs it on this system, or undefined on a system that we have no recipe for. */
export function installCommandLine(need: Need, system: System = thisSystem()): string | undefined {
  return (
    installCommands(need, system)
      .map((command) => command.map((word) => (word.includes(' ') ? `"${word}"` : word)).join(' '))
      .join(' && ') || undefined
  );
}

/** What an error should say about getting it. */
export function installAdvice(need: Need, { withDeps }: { withDeps: boolean }): string[] {
  const line = installCommandLine(need);
  return line ? [`To install it: ${line}`, ...(withDeps ? [] : ['Or add --with_deps to have that command run.'])] : [];
}

export async function installSystemPackages(need: Need): Promise<void> {
  for (const [command, ...args] of installCommands(need, thisSystem())) {
    const name = [command, ...args].join(' ');
    await withProgress(`Running ${name}`, () =>
      runProcess({
        name,
        command,
        args,
        env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
        sharesTerminal: command === 'sudo',
      }),
    );
  }
}
