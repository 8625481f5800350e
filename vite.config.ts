import { join, resolve } from 'node:path';
import { defineConfig, type UserConfig } from 'vite';
import { assembly } from './bin/tasks/assembly.js';

const root = import.meta.dirname;
const dist = resolve(root, process.env.FLUXION_DIST || 'dist');

/** The page: static files that work under any base path. */
async function site(): Promise<UserConfig> {
  const { default: react } = await import('@vitejs/plugin-react');
  return {
    base: './',
    plugins: [react()],
    // Plotly reads Node's `global`.
    define: { global: 'globalThis' },
    worker: { format: 'es', plugins: () => [assembly()] },
    build: {
      outDir: join(dist, 'site'),
      emptyOutDir: true,
      reportCompressedSize: false,
      // The editor's chunk is this large, and is loaded on demand.
      chunkSizeWarningLimit: 4000,
      license: { fileName: 'licenses.md' },
    },
  };
}

/** The command line and the library, with their dependencies inside. Each engine is a chunk that loads on demand. */
const node: UserConfig = {
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: join(dist, 'node'),
    emptyOutDir: true,
    license: { fileName: 'licenses.md' },
    rolldownOptions: {
      input: { index: join(root, 'src/index.ts'), cli: join(root, 'src/cli/main.ts') },
      output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js', comments: false },
    },
  },
  plugins: [
    assembly(),
    {
      // Keeps the bundle a set of modules when it is built into a folder outside the package.
      name: 'module-scope',
      generateBundle() {
        this.emitFile({ type: 'asset', fileName: 'package.json', source: '{ "type": "module" }\n' });
      },
    },
  ],
};

export default defineConfig(({ mode }) => (mode === 'node' ? node : site()));
