// Solves each example whose picture is missing or out of date, and draws it. With --all, every one.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'vite';
import { assembly } from './assembly.js';
import { fail, root } from './steps.js';

const folder = join(root, 'public/thumbnails');
// Only to load TypeScript: it listens on no port.
const loader = await createServer({
  root,
  configFile: false,
  publicDir: false,
  plugins: [assembly()],
  optimizeDeps: { noDiscovery: true },
  server: { middlewareMode: true, ws: false, watch: null },
});
const { run } = await loader.ssrLoadModule('/src/run/index.ts');
const { EXAMPLES } = await loader.ssrLoadModule('/src/ui/gallery/examples.ts');
const { isPictureOf, thumbnail } = await loader.ssrLoadModule('/src/ui/gallery/thumbnail.ts');

const strays = new Set(readdirSync(folder));
const unsolved = [];
for (const example of EXAMPLES) {
  const { name, text, files } = example;
  const path = join(folder, `${name}.svg`);
  strays.delete(`${name}.svg`);
  if (!process.argv.includes('--all') && existsSync(path) && isPictureOf(example, readFileSync(path, 'utf8'))) continue;
  let plan;
  let frames = [];
  for await (const event of run(text, { frames: true, files })) {
    if (event.type === 'reviewed') plan = event.review.plan;
    if (event.type === 'pass' || (event.type === 'done' && event.result.status !== 'ok')) frames = [];
    if (event.type === 'frame') frames.push(event.frame);
  }
  if (frames.length === 0) unsolved.push(name);
  else {
    writeFileSync(path, thumbnail(example, plan, frames));
    console.log(`Drew ${name}`);
  }
}
for (const stray of strays) rmSync(join(folder, stray));
await loader.close();
if (unsolved.length > 0) fail(`Not solved, and so not drawn: ${unsolved.join(', ')}`);
