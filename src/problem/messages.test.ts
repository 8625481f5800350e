import fc from 'fast-check';
import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { hasErrors } from '../language/index.js';
import { analyse } from './index.js';

const HEAT = [
  'x in [0, 1]',
  't in [0, 1]',
  'param kappa = 1',
  'u_t = kappa*u_xx',
  'u = sin(pi*x) at t = 0',
  'u = 0 on boundary',
  '',
];
const withLine = (line, text) => HEAT.with(line - 1, text).join('\n');

describe('one fault gives one error', () => {
  // The line to replace, its text, the place of the error, words of the message, and the suggestion.
  test.each([
    [4, 'u_t = kapa*u_xx', '4:7', /Did you mean kappa/, 'kappa'],
    [4, 'u_t = uxx', '4:7', /u_xx/, 'u_xx'],
    [4, 'ut = u_xx', '4:1', /u_t/, 'u_t'],
    [4, 'u_t = u_xx + sinn(x) + sinn(u)', '4:14', /sin\?/, 'sin'],
    [4, 'u_t = 0,1*u_xx', '4:7', /decimal comma/, '0.1'],
    [4, 'u_t = u_xx + sin(0,5*x)', '4:18', /decimal comma/, '0.5'],
    [4, 'u_t = u_xx + 1/2x', '4:16', /ambiguous/],
    [4, 'u_t = u_xx + e^-2t', '4:14', /ambiguous/],
    [4, 'u_t = kappa(x)*u_xx', '4:7', /ambiguous/],
    [4, "u' = u_xx", '4:1', /u_x or u_t/],
    [4, 'u_t = u_xx + t % 2', '4:16', /mod\(a, b\)/],
    [4, 'u_t = u_xx +', '4:12', /stops after/],
    [4, 'u_t = u_yy', '4:7', /y in \[0, 1\]/],
    [4, 'u_t = v_xx', '4:7', /v is an unknown but has no equation/],
    [4, 'u_t = u_xx + [1, 2]', '4:14', /vector of 2/],
    [4, 'u_t = u_xx + dn(u)', '4:1', /boundary condition/],
    [4, 'u_t = u_xx + sqrt(-1)', '4:1', /undefined/],
    [4, 'u_t = u_xx - u(x, t - 1)', '4:1', /history/],
    [4, 'u_t = u_xx - u(x, t + 1)', '4:1', /future/],
    [4, 'u_t = u_xx - u(2, t)', '4:1', /outside/],
    [4, 'u_tt = u_xx', '4:1', /u_t needs an initial value/],
    [4, 'u_t = sum(k, 1, 400, sum(j, 1, 400, j*k))', '4:22', /100,000/],
    [5, '', '4:1', /no initial value/],
    [5, 'u = sin(pi*x at t = 0', '5:8', /never closed/],
    [5, 'u = x', '5:1', /at t = 0/],
    [5, 'u = x at t = 0.5', '5:10', /starts at t = 0/],
    [5, 'u^2 = x at t = 0', '5:1', /cannot be solved/],
    [5, 'u(0, x) = x', '5:1', /time last/],
    [5, 'U = x at t = 0', '5:1', /mean u/, 'u'],
    [6, 'u = 0 at x = 2', '6:10', /not on the boundary/, 'x = 1'],
    [6, 'u = 0 on lefft', '6:10', /left and right/, 'left'],
    [6, 'u(0, t) = u(1, t)', '6:1', /u_x must agree/, 'periodic x'],
    [6, 'u = exact(u) on boundary', '6:5', /exact u =/],
    [7, 'u = 1 on boundary', '7:1', /line 6/],
    [7, 'u = 1 at t = 0', '7:1', /line 5/],
    [7, 'u_t = 1 at t = 0', '7:1', /surplus/],
    [7, 'u_t = u_xxxx', '7:1', /one equation too many/],
    [7, 'periodic x', '6:1', /periodic/],
    [7, 'jump(u) = 1 at x = 1', '7:16', /inside/],
    [7, 'let a = b; let b = a', '7:5', /itself/],
    [7, 'let kappa = 2', '7:5', /already a parameter/],
    [7, 'report a = u', '7:12', /single number/],
    [7, 'output t = 2', '7:12', /outside/],
    [7, 'tol 1e-30', '7:5', /1e-13/, '1e-13'],
    [7, 'mesh 1e12', '7:6', /limit is 5 million/],
    [7, 'mesh x = [0, 0.5, 0.4, 1]', '7:10', /increase/],
    [7, 'mesh x = s/2 for 10', '7:10', /span/],
    [7, 'mesh x = log(s) for 10', '7:10', /undefined or infinite/],
    [4, 'u_t k = u_xx', '4:5', /k is not defined/],
    [7, 'method fd degree', '7:11', /name=value/],
    [7, 'methd fd', '7:1', /method/, 'method'],
    [3, 'parm kappa = 1', '3:1', /param/, 'param'],
    [3, 'param kappa = x', '3:15', /constant/],
    [3, 'param kappa = 1 in [0, 2] log', '3:1', /above zero/],
    [2, '', '4:1', /t in \[0, 1\]/],
    [2, 't in [0, ∞)', '2:10', /finite/],
    [1, 'x in [1, 0]', '1:1', /reversed/, 'x in [0, 1]'],
    [1, 'x in [0, 1', '1:6', /never closed/],
  ])('line %i: %s', async (line, text, place, words, suggestion) => {
    const { problem, diagnostics } = await analyse(withLine(line, text));
    expect(problem).toBeUndefined();
    expect(diagnostics.map((found) => [`${found.line}:${found.column}`, found.message, found.suggestion])).toEqual([
      [place, expect.stringMatching(words), suggestion],
    ]);
  });
});

test('all faults are reported together, and the outline keeps the rest', async () => {
  const text =
    'title Heat\nx in [0, 1]\nt in [0, 1]\nk = 2\nu_t = k*u_xx + a + b\nu = sin(x at t = 0\nu = 0 on boundry\ntol 0\nmethod FD';
  const { diagnostics, outline, steering } = await analyse(text);
  expect(diagnostics.map(({ line }) => line)).toEqual([5, 5, 6, 7, 8]);
  expect(outline).toMatchObject({ title: 'Heat', sliders: [{ name: 'k', value: 2, ranged: false }] });
  expect(steering.method.name).toBe('fd');
});

describe('limits', () => {
  const equation = (rest) => withLine(4, `u_t = u_xx + ${rest}`);
  const lines = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('\n');
  test.each([
    ['text', `# ${'é'.repeat(140_000)}`, /256 kB/],
    ['brackets', equation(`${'('.repeat(201)}u${')'.repeat(201)}`), /200/],
    ['powers', equation(`u${'^u'.repeat(5000)}`), /too deep/],
    [
      'unknowns',
      withLine(
        7,
        lines(64, (i) => `v${i}_t = 1`),
      ),
      /limit is 64/,
    ],
    ['variables', withLine(7, 'y, z, w in [0, 1]'), /limit is 3/],
    [
      'calls',
      `${equation('f60(u)')}let f0(s) = s^2\n${lines(60, (i) => `let f${i + 1}(s) = f${i}(s + 1) + f${i}(2*s)`)}`,
      /too large/,
    ],
  ])(
    'too much of %s',
    async (_, text, words) => {
      expect((await analyse(text)).diagnostics.map(({ message }) => message)).toEqual([expect.stringMatching(words)]);
    },
    30_000,
  );

  test.each([
    ['brackets', equation(`${'u(1 - '.repeat(200)}u${')'.repeat(200)}`)],
    ['fractions', equation(`${'\\frac{1}{1 + '.repeat(200)}u${'}'.repeat(200)}`)],
    ['terms', equation(`u${' + x*u'.repeat(10_000)}`)],
    ['definitions', `${equation('a5000')}a0 = u\n${lines(5000, (i) => `a${i + 1} = a${i}*a${i}`)}`],
  ])(
    'many %s are still read',
    async (_, text) => {
      expect((await analyse(text)).diagnostics).toEqual([]);
    },
    30_000,
  );
});

test('mangled texts get a problem or a placed error, and valid LaTeX', async () => {
  const seeds = [
    HEAT.join('\n'),
    "t in [0, 1]\nunknown y, c()\nlet f(s) = sum(k, 1, 3, s^k)\ny'' = f'(y(t - 1)) + c\nc = 1\ny = 1 for t <= 0\noutput t = 0.5\ntol abs=1e-8 rel=1e-6",
    'domain rect(0, 0, 2, 1) - disk(1, 0.5, 0.2) as hole\nb = [y, -x]\n∇·(∇u) = dot(b, ∇u) + b[1]\ndn(u) = exact(u) on hole where x < 1\nexact u = |x|\nreport m = integral(u)',
    "0 < x < 1\nt ∈ [0, 1]\nunknown V(t)\n\\frac{\\partial u}{\\partial t} = (if(x < 0.5, 1, 2)*u_x)_x\nV' = u(1, t)\nu(0, t) = u(1, t) = V\nu = noise(1), V = 0 at t = 0\njump(u) = 1 at x = 0.5\nmesh x = s^2 for 8\nmethod fd fixed=[0.5]",
  ].map((text) => text.match(/[\p{L}\d_\\.]+|[^]/gu));
  const pieces = [
    ...new Set(seeds.flat()),
    ...'; % " $ & ² _ ... 1e999 0,5 é 字 \\text{<b>} periodic keep guess coordinates polar param and not sin ∂ d Δ'.split(
      ' ',
    ),
  ];
  const edits = fc.array(fc.tuple(fc.nat(500), fc.nat(2), fc.constantFrom('', ...pieces)), { maxLength: 4 });
  const holds = async (seed, changes) => {
    const text = changes
      .reduce((parts, [at, count, piece]) => parts.toSpliced(at % parts.length, count, piece), seed)
      .join('');
    const { problem, diagnostics, outline } = await analyse(text);
    expect(problem === undefined, text).toBe(hasErrors(diagnostics));
    for (const { message, line, column } of diagnostics) {
      expect(message, text).not.toMatch(/fault of its own|could not be understood|undefined\b(?! or)(?!\.)|\[object/);
      expect(column, text).toBeLessThanOrEqual(text.split('\n')[line - 1].length + 1);
    }
    for (const { latex } of outline.typeset) katex.renderToString(latex, { throwOnError: true, strict: 'error' });
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom(...seeds), edits, holds), { seed: 4, numRuns: 600 });
}, 60_000);
