import { describe, expect, test } from 'vitest';
import { error, START_OF_TEXT } from '../language/diagnostic.js';
import { formatDiagnostics } from './diagnostics.js';
import { progressLine } from './progress.js';
import { formatResult } from './table.js';

const at = (line, column, endColumn) => error({ line, column, endLine: line, endColumn }, 'Wrong.');

describe('a diagnostic', () => {
  test('shows its line with carets under the fault', () => {
    expect(formatDiagnostics([at(2, 8, 11)], 'x in [0, 1]\r\n\tu_t = kap*u_xx', 'a.pde')).toBe(
      'a.pde:2:8: error: Wrong.\n   2 |  u_t = kap*u_xx\n     |        ^^^\n\n',
    );
  });

  test('keeps its carets in place after wide code points and combining marks', () => {
    const [, , carets] = formatDiagnostics([at(1, 8, 9)], '𝜈e\u0301 = k', 'a.pde').split('\n');
    expect(carets).toBe('     |      ^');
  });

  test('shows only the neighbourhood in a long line', () => {
    const text = `${'a'.repeat(5000)}X${'b'.repeat(5000)}`;
    const [, line, carets] = formatDiagnostics([at(1, 5001, 5002)], text, 'a.pde').split('\n');
    expect(line.length).toBeLessThan(120);
    expect(line[carets.indexOf('^')]).toBe('X');
  });

  test('passes no control character of the file to the terminal', () => {
    expect(formatDiagnostics([at(1, 1, 2)], '\x1b[2J', 'a.pde')).not.toContain('\x1b');
  });

  test('of no line points at none', () => {
    expect(formatDiagnostics([error(START_OF_TEXT, 'Wrong.')], 'title A', 'a.pde')).toBe('a.pde: error: Wrong.\n\n');
  });
});

describe('the table', () => {
  const output = { dofs: 42, elements: 8, estimate: 2e-5, errors: { u: { l2: 1e-5, max: 3e-5 } } };
  const solved = {
    title: 'Heat',
    plan: {
      method: 'bspline',
      methodTitle: 'B-spline collocation',
      reason: 'it is parabolic',
      space: [{ name: 'x' }],
      time: { from: 0, to: 1 },
      unknowns: [{ name: 'u' }, { name: 'v' }],
      reports: ['mass'],
      tolerance: 1e-4,
    },
    result: {
      outputs: [
        { ...output, t: 0.1 + 0.2, reports: { mass: 0.123456789 } },
        { ...output, t: 1, reports: { mass: 1.5e-9 } },
      ],
      stats: { seconds: 0.0123, steps: 30, remeshes: 1 },
    },
    verdict: { kind: 'within', estimate: 2e-5 },
  };

  test('has a row for each output', () => {
    expect(formatResult(solved, 120).split('\n')).toEqual([
      'Heat',
      'B-spline collocation (bspline): it is parabolic.',
      '',
      '    t  elements  unknowns  estimate  L2 error(u)  max error(u)        mass',
      '  0.3         8        42    2.0e-5       1.0e-5        3.0e-5    0.123457',
      '    1         8        42    2.0e-5       1.0e-5        3.0e-5  1.50000e-9',
      '',
      'Within the tolerance 1e-4: the estimated error is 2.0e-5.',
      '30 steps, 1 remesh, 0.012 s',
      '',
    ]);
  });

  test('goes on in a second block on a narrow screen', () => {
    expect(formatResult(solved, 60)).toContain('\n\n    t  max error(u)        mass\n  0.3        3.0e-5');
  });

  test('never calls a missed or unchecked answer within the tolerance', () => {
    for (const kind of ['missed', 'unchecked', 'failed']) {
      const verdict = { kind, estimate: 1e-5, message: 'It holds up to t = 0.5.' };
      expect(formatResult({ ...solved, verdict }, 120)).not.toContain('Within');
    }
  });
});

test('progress is drawn ten times a second at most, within the width, and erased', () => {
  const written = [];
  let now = 0;
  const line = progressLine({ columns: 50, write: (text) => written.push(text) }, () => now);
  for (now = 0; now <= 250; now++) line.show({ type: 'step', t: 1, progress: now / 400, dofs: 50 });
  line.clear();
  expect(written).toEqual([
    '\r\x1b[K[#####...............]  25%  solving  t = 1.000  ',
    '\r\x1b[K[##########..........]  50%  solving  t = 1.000  ',
    '\r\x1b[K',
  ]);
});
