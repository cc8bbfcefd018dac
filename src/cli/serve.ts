import { spawn } from 'node:child_process';
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, extname, join } from 'node:path';
import { saveModel } from '../api/save.ts';
import { InputError } from '../engine/error.ts';
import { numberFlag, type Command } from './arguments.ts';
import { openPath } from './files.ts';
import { printWarnings } from './print.ts';

declare const CONTENT_SECURITY_POLICY: string;

/** Fixed, because the browser keeps a user's models per port. */
const USUAL_PORT = 4747;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

export async function serve({ file, flags }: Command): Promise<void> {
  const wanted = numberFlag(
    'port',
    flags.port,
    (port) => Number.isInteger(port) && port >= 0 && port < 65536,
    'a whole number below 65536',
  );
  // A request can only pick one of these, so no path in it ever reaches the disk.
  const routes = siteRoutes();
  if (file) {
    const { model, warnings } = await openPath(file);
    printWarnings(warnings);
    const xml = new TextDecoder().decode((await saveModel(model, 'prm.xml')).bytes);
    routes.set('/opened.json', JSON.stringify({ xml, report: warnings }));
    routes.set(
      '/index.html',
      String(routes.get('/index.html')).replace('</head>', '<meta name="relata-open" content="opened.json" /></head>'),
    );
  }
  const server = createServer((request, response) => {
    const path = (request.url ?? '').replace(/\?.*/, '').replace(/^\/$/, '/index.html');
    // Another site can point its own name at this address, and must not get the file.
    const isLocal = /^(localhost|127\.0\.0\.1)(:\d+)?$/.test(request.headers.host ?? '');
    const status = !isLocal
      ? 403
      : !['GET', 'HEAD'].includes(request.method ?? '')
        ? 405
        : routes.has(path)
          ? 200
          : 404;
    response.writeHead(status, {
      'Content-Type': status === 200 ? (TYPES[extname(path)] ?? 'application/octet-stream') : 'text/plain',
      'Content-Security-Policy': `${CONTENT_SECURITY_POLICY}; frame-ancestors 'none'`,
      'Cross-Origin-Resource-Policy': 'same-origin',
      'X-Content-Type-Options': 'nosniff',
      'Cache-Control': 'no-cache',
    });
    response.end(status === 200 ? routes.get(path) : undefined);
  });
  const url = `http://127.0.0.1:${await listen(server, wanted)}/`;
  console.log(`Relata is at ${url} (Ctrl+C stops it)`);
  if (!flags['no-open']) openBrowser(url);
}

function siteRoutes(): Map<string, string | Uint8Array> {
  const site = join(dirname(realpathSync(process.argv[1])), '..', 'site');
  const paths = readdirSync(site, { recursive: true, encoding: 'utf8' }).filter((path) =>
    statSync(join(site, path)).isFile(),
  );
  return new Map(paths.map((path) => [`/${path.replaceAll('\\', '/')}`, readFileSync(join(site, path))]));
}

async function listen(server: Server, wanted: number | undefined): Promise<number> {
  for (let port = wanted ?? USUAL_PORT; ; port++) {
    const error = await new Promise<NodeJS.ErrnoException | undefined>((resolve) =>
      server.once('error', resolve).listen(port, '127.0.0.1', () => resolve(undefined)),
    );
    if (!error) return (server.address() as AddressInfo).port;
    if (wanted !== undefined || error.code !== 'EADDRINUSE' || port > USUAL_PORT + 8) {
      throw new InputError(
        `Cannot listen on port ${port}: ${error.code === 'EADDRINUSE' ? 'it is in use' : error.message}. Pick another with --port.`,
      );
    }
    console.error(`Port ${port} is in use. Models that the browser kept under it will not show under another.`);
  }
}

function openBrowser(url: string): void {
  const [program, ...flags] =
    process.platform === 'darwin' ? ['open'] : process.platform === 'win32' ? ['cmd', '/c', 'start', ''] : ['xdg-open'];
  spawn(program, [...flags, url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open that address yourself.'))
    .unref();
}
