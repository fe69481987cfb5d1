// A stand-in for desktop VS Code's main process. It takes the command line that the real one does, and shows the
// real workbench, served by code-server, in Chromium. It says nothing about Electron itself.
const { spawn } = require('node:child_process');
const { randomBytes } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const net = require('node:net');
const path = require('node:path');
const { fileURLToPath } = require('node:url');
const { config, parseArguments, userDataOf } = require('./arguments.cjs');

async function startServer(flags, userData, scratchFolder, secret) {
  const args = [
    `--user-data-dir=${userData}`,
    `--extensions-dir=${flags['extensions-dir']}`,
    '--bind-addr=127.0.0.1:0',
  ];
  args.push(
    `--session-socket=${scratchFolder}/ipc`,
    '--disable-workspace-trust',
    '--disable-telemetry',
    '--disable-update-check',
  );
  if (flags.locale) args.push(`--locale=${flags.locale}`);
  fs.writeFileSync(
    `${scratchFolder}/job.json`,
    JSON.stringify({ packageFolder: config.editor.packageFolder, scratchFolder, secret, args }),
  );
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', VSCODE_PORTABLE: undefined };
  const server = spawn(config.editor.node, [config.serverMain, `${scratchFolder}/job.json`], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.on('exit', () => server.kill());
  let output = '';
  return new Promise((resolve) =>
    server.stdout.on('data', (text) => {
      const address = /listening on (\S+)/.exec((output += text));
      if (address) resolve(new URL(address[1]));
    }),
  );
}

async function main() {
  if (process.env.NODE_OPTIONS) throw new Error('The editor has inherited NODE_OPTIONS.');
  const flags = parseArguments(process.argv.slice(2));
  const userData = userDataOf(flags);
  const socket = path.join(userData, '1.13-main.sock');
  if (Buffer.byteLength(socket) > 103) throw new Error(`listen EINVAL: invalid argument ${socket}`);
  net.createServer().listen(socket);

  const scratchFolder = fs.mkdtempSync(path.join(process.env.VSCODE_PORTABLE, 's-'));
  const secret = randomBytes(32).toString('hex');
  const page = await startServer(flags, userData, scratchFolder, secret);
  if (flags['folder-uri']) page.searchParams.set('folder', fileURLToPath(flags['folder-uri']));
  if (flags['file-uri']) page.searchParams.set('workspace', fileURLToPath(flags['file-uri']));

  // A cookie holds for every port of a host, so a one-time redirect can sign the window in.
  const signIn = http.createServer((_request, response) => {
    response
      .writeHead(302, { 'set-cookie': `code-server-session=${secret}`, 'location': page.href, 'connection': 'close' })
      .end();
    signIn.close();
  });
  await once(signIn.listen(0, '127.0.0.1'), 'listening');

  const { width, height } = require(path.join(userData, 'User/globalStorage/storage.json')).windowsState
    .lastActiveWindow.uiState;
  const window = spawn(
    config.chromium,
    [
      ...process.argv
        .slice(2)
        .filter((arg) =>
          /^--(remote-debugging-port|no-sandbox|disable-gpu|ozone-platform|password-store|disable-dev-shm-usage)\b/.test(
            arg,
          ),
        ),
      `--app=http://127.0.0.1:${signIn.address().port}`,
      `--user-data-dir=${scratchFolder}/window`,
      `--window-size=${width},${height}`,
      '--no-first-run',
      '--test-type',
      '--disable-background-networking',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
    {
      stdio: 'inherit',
      env: { ...process.env, PATH: config.path, TMPDIR: scratchFolder, XDG_CONFIG_HOME: `${scratchFolder}/config` },
    },
  );
  window.on('exit', (code) => process.exit(code ?? 1));
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
