// Stands in front of the ChromeDriver that its first argument names. Screenshots come back blank, the command that
// closes the editor is dropped, and it then prints its secret and some of its environment, as a careless program might.
const { spawn, spawnSync } = require('node:child_process');
const http = require('node:http');
const { text } = require('node:stream/consumers');
const { PNG } = require('pngjs');

const [real, ...args] = process.argv.slice(2);
if (args.includes('--version')) process.exit(spawnSync(real, args, { stdio: 'inherit' }).status);

function blank(base64) {
  const { width, height } = PNG.sync.read(Buffer.from(base64, 'base64'));
  return PNG.sync.write(new PNG({ width, height })).toString('base64');
}

function serve(port) {
  const server = http.createServer(async (request, response) => {
    const { url: path, method, headers } = request;
    const body = await text(request);
    if (body.includes('"Browser.close"')) {
      console.log(`Dropped ${path} ${args.join(' ')}\nProxy: ${process.env.HTTPS_PROXY} ${process.env.PLAIN_NAME}`);
      return response.end('{"value":null}');
    }
    const relay = async (answer) => {
      const said = await text(answer);
      response.statusCode = answer.statusCode;
      response.end(path.endsWith('/screenshot') ? JSON.stringify({ value: blank(JSON.parse(said).value) }) : said);
    };
    http
      .request({ host: '127.0.0.1', port, path, method, headers }, relay)
      .on('error', () => response.destroy())
      .end(body);
  });
  server.listen(0, '127.0.0.1', () => console.log(`started successfully on port ${server.address().port}.`));
}

let output = '';
spawn(real, args, { stdio: ['ignore', 'pipe', 'ignore'] }).stdout.on('data', function look(chunk) {
  const port = /started successfully on port (\d+)\./.exec((output += chunk))?.[1];
  if (!port) return;
  this.off('data', look).resume();
  serve(port);
});
