#!/usr/bin/env node
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = resolve(root, process.env.FLUXION_DIST || 'dist');
const bundle = join(dist, 'node', 'cli.js');

if (existsSync(bundle)) {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const { main } = await import(pathToFileURL(bundle).href);
  process.exitCode = await main(process.argv.slice(2), { version, site: join(dist, 'site') });
} else {
  console.error(`fluxion: not built yet. Run "npm ci && npm run build" in ${root}`);
  process.exitCode = 1;
}
