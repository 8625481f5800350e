import { once } from 'node:events';
import { readFile, realpath } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { codeOf } from './outcome.js';

const LOOPBACK = '127.0.0.1';
const TEXT = 'text/plain; charset=utf-8';
/** A worker takes its policy from the header of its script, not from the page. The solver compiles formulas and WebAssembly. */
const WORKER_POLICY = "default-src 'self'; script-src 'self' 'unsafe-eval'";
const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.ico': 'image/x-icon',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.md': TEXT,
  '.pde': TEXT,
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.txt': TEXT,
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

/** The file that a URL names. Undefined if there is none, or if it lies outside the site once links are followed. */
async function fileAt(site: string, url: string): Promise<{ path: string; body: Buffer } | undefined> {
  try {
    const name = decodeURIComponent(url.replace(/[?#].*/, ''));
    const path = await realpath(join(site, name.endsWith('/') ? `${name}index.html` : name));
    return path.startsWith(site + sep) ? { path, body: await readFile(path) } : undefined;
  } catch {
    return undefined;
  }
}

async function answer(site: string, { method, url = '/' }: IncomingMessage, response: ServerResponse): Promise<void> {
  response.setHeader('X-Content-Type-Options', 'nosniff');
  if (method !== 'GET' && method !== 'HEAD') {
    response.writeHead(405, { 'Content-Type': TEXT, Allow: 'GET, HEAD' }).end('Only GET and HEAD are served.\n');
    return;
  }
  const file = await fileAt(site, url);
  if (!file) {
    response.writeHead(404, { 'Content-Type': TEXT }).end('Not found. The workbench is at /\n');
    return;
  }
  // The name of an asset holds a hash of its content.
  const isAsset = file.path.startsWith(join(site, 'assets') + sep);
  response.writeHead(200, {
    'Content-Type': CONTENT_TYPES[extname(file.path)] ?? 'application/octet-stream',
    'Content-Length': file.body.length,
    'Cache-Control': isAsset ? 'max-age=31536000, immutable' : 'no-cache',
    ...(extname(file.path) === '.js' && { 'Content-Security-Policy': WORKER_POLICY }),
  });
  response.end(file.body);
}

/** Serves a folder on loopback, at the first of `ports` that is free. Port 0 stands for any. */
export async function serveSite(
  folder: string,
  ports: readonly number[],
): Promise<{ address: string; server: Server }> {
  const site = await realpath(folder).catch(() => folder);
  if (!(await fileAt(site, '/'))) throw new Error(`The page is not built in ${folder}. Run "npm run build".`);
  let reason = '';
  for (const port of ports) {
    const server = createServer((request, response) => void answer(site, request, response));
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
      return { address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`, server };
    } catch (fault) {
      if (codeOf(fault) === 'EADDRINUSE') reason = `Port ${port} is in use.`;
      else if (codeOf(fault) === 'EACCES') reason = `Port ${port} is reserved by the system.`;
      else throw fault;
    }
  }
  throw new Error(`${reason} Choose another with --port, or leave --port out to get a free one.`);
}
