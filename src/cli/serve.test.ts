import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { serveSite } from './serve.js';

const scratch = mkdtempSync(join(tmpdir(), 'fluxion-serve-'));
const site = join(scratch, 'site');
let served;

beforeAll(async () => {
  mkdirSync(join(site, 'assets'), { recursive: true });
  writeFileSync(join(site, 'index.html'), '<title>Fluxion</title>');
  writeFileSync(join(site, 'assets', 'a b.js'), 'export {};');
  writeFileSync(join(scratch, 'site-notes.txt'), 'outside');
  symlinkSync(join(scratch, 'site-notes.txt'), join(site, 'link.txt'));
  served = await serveSite(site, [0]);
});

afterAll(() => {
  served.server.close();
  rmSync(scratch, { recursive: true });
});

// Not fetch, which would tidy the path before sending it.
const statusOf = (path, method = 'GET') =>
  new Promise((resolve, reject) => {
    request(served.address, { path, method }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });

test('the page and its modules are served on loopback, with their types', async () => {
  expect(served.server.address().address).toBe('127.0.0.1');
  const page = await fetch(`${served.address}?from=mail`);
  expect(await page.text()).toBe('<title>Fluxion</title>');
  expect(page.headers.get('cache-control')).toBe('no-cache');
  const script = await fetch(`${served.address}assets/a%20b.js`);
  expect(script.headers.get('content-type')).toContain('text/javascript');
});

test.each(['/../site-notes.txt', '/%2e%2e%2fsite-notes.txt', '/link.txt', '/assets', '/absent.js', '/%', '/%00'])(
  '%s is not found',
  async (path) => {
    expect(await statusOf(path)).toBe(404);
  },
);

test('nothing can be sent to it', async () => {
  expect(await statusOf('/', 'POST')).toBe(405);
});

test('a port in use gives way to the next choice, or to a clear message', async () => {
  const { port } = served.server.address();
  const second = await serveSite(site, [port, 0]);
  second.server.close();
  expect(second.address).not.toBe(served.address);
  await expect(serveSite(site, [port])).rejects.toThrow(`Port ${port} is in use`);
});

test('a page that is not built is reported', async () => {
  await expect(serveSite(join(scratch, 'absent'), [0])).rejects.toThrow('npm run build');
});
