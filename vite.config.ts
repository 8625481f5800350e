import { join, resolve } from 'node:path';
import { defineConfig, type UserConfig } from 'vite';
import { assembly } from './bin/tasks/assembly.js';
import { contentSecurityPolicy, embeddedPage, leanPlotly } from './bin/tasks/site.js';

const root = import.meta.dirname;
const dist = resolve(root, process.env.FLUXION_DIST || 'dist');

/** The page: static files that work under any base path. */
async function site(): Promise<UserConfig> {
  const { default: react } = await import('@vitejs/plugin-react');
  const { VitePWA } = await import('vite-plugin-pwa');
  const offline = VitePWA({
    // src/ui/shell/offline.ts registers the worker, once the first plot is up.
    injectRegister: false,
    includeManifestIcons: false,
    manifest: {
      name: 'Fluxion',
      short_name: 'Fluxion',
      theme_color: '#0b62a4',
      icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
    },
    workbox: {
      // Of each font, browsers take the woff2 if there is one.
      globPatterns: ['**/*.{html,js,css,wasm,woff2,svg,png,webp,pde}', 'assets/codicon*.ttf'],
      maximumFileSizeToCacheInBytes: 8 * 2 ** 20,
      ignoreURLParametersMatching: [/./],
      // Other pages may live under the site's folder.
      navigateFallback: null,
      clientsClaim: true,
      inlineWorkboxRuntime: true,
    },
  });
  return {
    base: './',
    plugins: [react(), embeddedPage(root), leanPlotly(), contentSecurityPolicy(), offline],
    // Plotly reads Node's `global`.
    define: { global: 'globalThis' },
    worker: { format: 'es', plugins: () => [assembly()] },
    build: {
      outDir: join(dist, 'site'),
      emptyOutDir: true,
      rolldownOptions: { input: { index: join(root, 'index.html'), embed: join(root, 'embed.html') } },
      // The policy lets no font come from a data address.
      assetsInlineLimit: 0,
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
