import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, resolve } from 'node:path';

const BUILT = resolve(process.env.FLUXION_DIST || 'dist', 'site');
const FOLDER = '/~teacher/pde%20course/';
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

type Filter = (name: string, body: Uint8Array) => Uint8Array | string | Promise<never>;

/** A plain static host with the built site under a sub-path, at an origin of its own. A test decides what it sends. */
export class Host {
  site = '';
  /** Gives what is sent for a file. */
  filter: Filter = (_, body) => body;
  /** Files that are not the site's, by name. */
  readonly extra = new Map<string, string>();
  private readonly server = createServer((request, response) => void this.answer(request, response));

  static async start(): Promise<Host> {
    const host = new Host();
    await once(host.server.listen(0, '127.0.0.1'), 'listening');
    host.site = `http://127.0.0.1:${(host.server.address() as AddressInfo).port}${FOLDER}`;
    return host;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }

  private async answer({ url = '' }: IncomingMessage, response: ServerResponse): Promise<void> {
    const { pathname } = new URL(url, this.site);
    const name = pathname.slice(FOLDER.length) || 'index.html';
    const found = this.extra.get(name) ?? (await readFile(join(BUILT, name)).catch(() => undefined));
    if (!pathname.startsWith(FOLDER) || !found) return void response.writeHead(404).end();
    const body = await this.filter(name, Buffer.from(found));
    const type = TYPES[extname(name) as keyof typeof TYPES] ?? 'application/octet-stream';
    response.writeHead(200, { 'Content-Type': `${type}; charset=utf-8`, 'Cache-Control': 'no-store' }).end(body);
  }
}
