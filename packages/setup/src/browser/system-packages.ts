import { readFileSync } from 'node:fs';
import { withProgress } from '../output';
import { runProcess } from '../processes/start-process';

type Command = [program: string, ...args: string[]];

/** The things that a system's package manager can supply. */
export type SystemDependency = 'browser' | 'firefox' | 'webkit' | 'display' | 'libraries';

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

// Debian and Ubuntu have renamed some of these packages. `apt-get satisfy` accepts either name.
const electronLibraries = 'libnss3, libgbm1, libxkbfile1, libgtk-3-0t64 | libgtk-3-0, libasound2t64 | libasound2';

const commandsBySystem: Record<SystemDependency, Record<string, Command[]>> = {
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

function installCommands(dependency: SystemDependency, { platform, distributions, isRoot }: System): Command[] {
  const commands = [...distributions, platform].map((name) => commandsBySystem[dependency][name]).find(Boolean) ?? [];
  return platform === 'linux' && !isRoot ? commands.map((command) => ['sudo', ...command]) : commands;
}

/** The shell command that installs a dependency, or undefined if we know none for this system. */
export function installCommandLine(dependency: SystemDependency, system: System = thisSystem()): string | undefined {
  return (
    installCommands(dependency, system)
      .map((command) => command.map((word) => (word.includes(' ') ? `"${word}"` : word)).join(' '))
      .join(' && ') || undefined
  );
}

/** The lines for an error message that tell the user how to install a missing dependency. */
export function installAdvice(dependency: SystemDependency, { withDeps }: { withDeps: boolean }): string[] {
  const line = installCommandLine(dependency);
  return line ? [`To install it: ${line}`, ...(withDeps ? [] : ['Or add --with_deps to have that command run.'])] : [];
}

export async function installSystemPackages(dependency: SystemDependency): Promise<void> {
  for (const [command, ...args] of installCommands(dependency, thisSystem())) {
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
