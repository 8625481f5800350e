import { expect, test } from 'vitest';
import { brokenClaims, withoutClaims } from './claims.js';

const result = {
  status: 'ok',
  method: 'bspline',
  diagnostics: [{ severity: 'warning', line: 3, message: 'Inconsistent data' }],
  outputs: [
    { t: 0.5, estimate: 4e-5, errors: { u: { l2: 2e-5 } }, reports: { mid: 0.5, lost: NaN } },
    { t: 1, estimate: 2e-6, errors: { u: { l2: 1e-6 } }, reports: { mid: 0.25, lost: NaN } },
  ],
  stats: { steps: 12 },
};

test.each([
  ['reports.mid at 0.5 = 0.501 within 2e-3', 'reports.mid = 0.501 within 2e-3'],
  ['reports.mid = 0.252 within 1%', 'reports.mid = 0.255 within 1%'],
  ['errors.u.l2 < 1e-5', 'errors.u.l2 at all < 1e-5'],
  ['stats.steps <= 12', 'stats.steps < 12'],
  ['stats.steps > 11', 'stats.steps >= 13'],
  ['effectivity.u at all in [1.9, 2.1]', 'effectivity.u in [0.3, 1.5]'],
  ['estimate at 1 > 0', 'estimate at 0.7 > 0'],
  ['reports.mid > 0', 'reports.lost > 0'],
  ['reports.mid < 1', 'reports.absent < 1'],
  ['method is bspline', 'method is fd'],
  ['warns jump|inconsistent', 'warns jump'],
  ['status ok', 'status failed'],
])('"%s" holds and "%s" does not', (right, wrong) => {
  expect(brokenClaims(`#> ${right}\r\n#> ${wrong}\n`, result)).toEqual([expect.stringContaining(`${wrong}: saw`)]);
});

test('an error must be at the line claimed, with the words claimed', () => {
  const invalid = { ...result, status: 'invalid', diagnostics: [{ severity: 'error', line: 4, message: 'Too deep' }] };
  expect(brokenClaims('#> status invalid line 4 mentions nest|deep', invalid)).toEqual([]);
  expect(brokenClaims('#> status invalid line 5 mentions deep', invalid)).toHaveLength(1);
  expect(brokenClaims('#> status invalid line 4 mentions nest', invalid)).toHaveLength(1);
  expect(brokenClaims('#> method is bspline', invalid)).toEqual([expect.stringContaining('status ok')]);
});

test('a case with no claim, or one that cannot be read, is an error', () => {
  expect(() => brokenClaims('u_t = u_xx', result)).toThrow('claims nothing');
  expect(() => brokenClaims('#> estimate is small', result)).toThrow('not a condition');
  expect(() => brokenClaims('#> estimate < small', result)).toThrow('not a number');
});

test('the solver sees the same lines, less the claims', () => {
  expect(withoutClaims('a\r\n#> status ok\r\nb')).toBe('a\r\n\r\nb');
});
