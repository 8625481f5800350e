// A Vite plugin: `import bytes from './kernels.js?wasm'` compiles kernels.ts as AssemblyScript, and gives the module in base 64.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { root } from './steps.js';

const FLAGS = ['-O3', '--runtime', 'stub', '--noAssert', '--enable', 'simd', '--importMemory'];
const PREFIX = '\0wasm:';

/** Compiles once for each content of the source. @param {string} source @returns {Promise<Buffer>} */
async function compiled(source) {
  const key = createHash('sha256').update(readFileSync(source)).update(FLAGS.join()).digest('hex').slice(0, 16);
  const cached = join(root, 'node_modules', '.cache', 'assembly', `${key}.wasm`);
  if (!existsSync(cached)) {
    const { main } = await import('assemblyscript/asc');
    const fresh = `${cached}.${process.pid}`;
    mkdirSync(dirname(cached), { recursive: true });
    const { error } = await main([source, '--outFile', fresh, ...FLAGS], { stderr: process.stderr });
    if (error) throw new Error(`${source} does not compile`);
    renameSync(fresh, cached);
  }
  return readFileSync(cached);
}

/** @returns {import('vite').Plugin} */
export const assembly = () => ({
  name: 'assemblyscript',
  enforce: 'pre',
  resolveId: (id, importer = '') =>
    id.endsWith('.js?wasm') ? PREFIX + resolve(dirname(importer), id.replace(/\.js\?wasm$/, '')) : undefined,
  async load(id) {
    if (!id.startsWith(PREFIX)) return undefined;
    return `export default '${(await compiled(`${id.slice(PREFIX.length)}.ts`)).toString('base64')}';`;
  },
});
