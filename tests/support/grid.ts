// A real Selenium Grid. The test command runs these tests in a network namespace of their own, which holds nothing but
// loopback and one link, to a second namespace. So neither address below exists anywhere else.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { networkInterfaces } from 'node:os';
import path from 'node:path';
import { expect } from 'chai';
import { makeFolder } from './files';
import { browserAndDriver } from './plain-browser';
import { eventually, processesOf } from './processes';

export const ownAddress = '10.203.0.1';
export const farAddress = '10.203.0.2';
export const gridUrl = `http://${ownAddress}:4444`;

const started: ChildProcess[] = [];
const bus = ['--publish-events', `tcp://${ownAddress}:4442`, '--subscribe-events', `tcp://${ownAddress}:4443`];
let inFarNamespace: string[];

function start(command: string[], stdio: any = 'ignore') {
  started.push(spawn(command[0], command.slice(1), { stdio, env: { ...process.env, TMPDIR: makeFolder() } }));
  return started.at(-1)!;
}

const selenium = (...args: string[]) => [
  'java',
  '-XX:TieredStopAtLevel=1',
  '-jar',
  process.env.SELENIUM_JAR!,
  ...args,
  ...bus,
];

export async function startHub() {
  expect(Object.keys(networkInterfaces()), 'the networks of this namespace').to.deep.equal([]);
  const holder = start(['unshare', '--net', 'sh', '-c', 'echo ready; exec sleep 3600'], ['ignore', 'pipe', 'inherit']);
  await once(holder.stdout!, 'data');
  inFarNamespace = ['nsenter', `--net=/proc/${holder.pid}/ns/net`];
  const ip = (commands: string[], prefix: string[] = []) =>
    execFileSync('env', [...prefix, 'ip', '-batch', '-'], { input: ['link set lo up', ...commands, ''].join('\n') });
  ip([
    `link add near type veth peer name far netns ${holder.pid}`,
    `addr add ${ownAddress}/30 dev near`,
    'link set near up',
  ]);
  ip([`addr add ${farAddress}/30 dev far`, 'link set far up'], inFarNamespace);
  start(selenium('hub', '--host', ownAddress, '--port', '4444'));
}

export async function nodes(): Promise<any[]> {
  return (await (await fetch(`${gridUrl}/status`)).json()).value.nodes;
}

export async function sessionCount() {
  return (await nodes())
    .filter(({ availability }) => availability === 'UP')
    .flatMap(({ slots }) => slots)
    .filter(({ session }) => session).length;
}

/** Starts a node with room for one browser. */
export async function startNode(address: string) {
  const { browser, driver } = await browserAndDriver();
  const stereotype = JSON.stringify({ 'browserName': 'chrome', 'goog:chromeOptions': { binary: browser.path } });
  const config = `[node]\ndetect-drivers = false\nselenium-manager = false\n[[node.driver-configuration]]
display-name = "Chromium"\nmax-sessions = 1\nwebdriver-executable = ${JSON.stringify(driver.path)}\nstereotype = ${JSON.stringify(stereotype)}\n`;
  const file = path.join(makeFolder({ 'node.toml': config }), 'node.toml');
  const command = selenium('node', '--host', address, '--port', '5555', '--config', file, '--register-cycle', '1');
  const node = start([...(address === farAddress ? inFarNamespace : []), ...command]);
  await eventually(
    async () => expect((await nodes()).map(({ uri }) => uri)).to.include(`http://${address}:5555`),
    120_000,
  );
  return node;
}

export function kill(child: ChildProcess) {
  const family = processesOf({ child });
  child.kill('SIGKILL');
  for (const { pid } of family) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It has gone with its parent.
    }
  }
}

export function stopGrid() {
  started.splice(0).forEach(kill);
}
