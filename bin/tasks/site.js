// The build's own plugins for the page.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { normalizePath, parseSync, Visitor } from 'vite';

/**
 * Nothing from another origin, no inline script and no eval. Monaco, Plotly and KaTeX write styles inline. A worker is not
 * bound by this policy but by the headers of its own script, so the solver may still compile formulas and WebAssembly.
 */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "manifest-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** In the page itself, since a static host sets no headers. The development server needs inline scripts. @returns {import('vite').Plugin} */
export function contentSecurityPolicy() {
  return {
    name: 'content-security-policy',
    apply: 'build',
    transformIndexHtml: (html) =>
      html.replace(/<meta charset.*>/, `$&\n    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />`),
  };
}

const EMBED_SOURCE = '/src/ui/embed/embed.html';

/** Puts the embedded view's page beside index.html, though its source lies with its code. @param {string} root @returns {import('vite').Plugin} */
export function embeddedPage(root) {
  const place = normalizePath(join(root, 'embed.html'));
  return {
    name: 'embedded-page',
    enforce: 'pre',
    resolveId: (id) => (normalizePath(id) === place ? place : undefined),
    load: (id) => (id === place ? readFileSync(join(root, EMBED_SOURCE), 'utf8') : undefined),
    configureServer({ middlewares }) {
      middlewares.use((request, _, next) => {
        request.url = request.url?.replace(/^\/embed\.html/, EMBED_SOURCE);
        next();
      });
    },
  };
}

/**
 * Files of Plotly that draw or compute what the page never asks for, and what each is replaced by. Plotly looks up its
 * components and their methods by name, and does without those that are missing.
 * @type {Record<string, string>}
 */
const STAND_INS = {
  'components/annotations/draw.js': '{}',
  'components/images/draw.js': 'undefined',
  'components/legend/draw.js': 'undefined',
  'components/modebar/buttons.js': '{}',
  'components/modebar/manage.js': 'function () {}',
  'components/selections/draw.js': '{}',
  // A zoom begins by clearing any outline.
  'components/selections/select.js': "require('../shapes/handle_outline')",
  'components/shapes/calc_autorange.js': 'undefined',
  'components/shapes/draw.js': '{}',
  'components/shapes/label_texttemplate.js': '{}',
  'fonts/ploticon.js': '{}',
  'plot_api/template_api.js': '{}',
  'plot_api/validate.js': 'undefined',
  'traces/bar/cross_trace_calc.js': '{}',
  'traces/histogram2d/calc.js': 'undefined',
};

/** Smaller cuts, by file. @type {Record<string, { from: RegExp, to: string }>} */
const CUTS = {
  'core.js': { from: /require\('.\/components\/(updatemenus|sliders|rangeslider|rangeselector)'\),/g, to: '' },
  // The geometry, the layouts and the brush of Plotly's own copy of d3, each up to the section that follows it.
  'd3.js': {
    from: /^  d3\.(?:geom\.hull|layout|svg\.brush) = [^]*?(?=^  d3\.(?:interpolateRgb|scale|text) = )/gm,
    to: '',
  },
  'registry.js': { from: /require\('maplibre-gl.*\.css'\);/, to: '' },
  // The page sees to a lost WebGL context itself. Plotly's own wait for it would outlive the plot, and throw.
  'plots/gl3d/scene.js': { from: /scene.recoverContext\(\);/, to: '' },
};

/** Blanks the prose that documents each attribute, as Plotly's own bundles do. @param {string} id @param {string} code */
function withoutDescriptions(id, code) {
  /** @type {{ start: number, end: number }[]} */
  const found = [];
  new Visitor({
    Property({ key, value, shorthand }) {
      const inLast = value.start < (found.at(-1)?.end ?? 0);
      if (key.type === 'Identifier' && key.name === 'description' && !shorthand && !inLast) found.push(value);
    },
  }).visit(parseSync(id, code).program);
  return found.reduceRight((rest, { start, end }) => `${rest.slice(0, start)}''${rest.slice(end)}`, code);
}

/** Plotly is half of what loads before the first plot. This leaves out what the page never uses. @returns {import('vite').Plugin} */
export function leanPlotly() {
  return {
    name: 'lean-plotly',
    apply: 'build',
    transform: {
      filter: { id: /(plotly\.js\/src\/.*|@plotly\/d3\/d3)\.js$/ },
      handler(code, id) {
        const file = id.replace(/.*(plotly\.js\/src|@plotly\/d3)\//, '');
        if (file in STAND_INS) return `module.exports = ${STAND_INS[file]};`;
        const cut = CUTS[file];
        if (cut && code.search(cut.from) < 0) this.error(`This version of Plotly has no ${cut.from} to cut.`);
        const lean = cut ? code.replace(cut.from, cut.to) : code;
        return lean.includes('description:') ? withoutDescriptions(id, lean) : lean;
      },
    },
  };
}
