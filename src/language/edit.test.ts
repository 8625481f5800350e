import { describe, expect, test } from 'vitest';
import { closest, decodeText, setParameter, setStatement } from './index.js';

describe('setParameter', () => {
  test.each([
    ['param k = 2 in [0, 10] log # rate', 'k', 'param k = 0.3 in [0, 10] log # rate'],
    ['x in [0, 1]\r\n\tk=-1e−3;  % rate\r\n', 'k', 'x in [0, 1]\r\n\tk=0.3;  % rate\r\n'],
    ['param a = 1, k = 2*pi step 1', 'k', 'param a = 1, k = 0.3 step 1'],
    ['\ufeffparam \\nu = log(2)', 'ν', '\ufeffparam \\nu = 0.3'],
    ['param k = (1 +\n 2) in [0, 5]', 'k', 'param k = 0.3 in [0, 5]'],
    ['# param k = 1\nnote k = 1\nparam kk = 1', 'k', '# param k = 1\nnote k = 1\nparam kk = 1'],
  ])('%j', (text, name, wanted) => {
    expect(setParameter(text, name, 0.1 + 0.2)).toBe(wanted);
  });
});

describe('setStatement', () => {
  test.each([
    ['u_t = u_xx', 'fd', 'u_t = u_xx\nmethod fd\n'],
    ['a = 1\r\n', 'fd', 'a = 1\r\nmethod fd\r\n'],
    ['Method bspline degree=5 # why\ntol 1e-6', 'fd', 'method fd # why\ntol 1e-6'],
    ['a = 1\n  method fd\ntol 1e-6', undefined, 'a = 1\ntol 1e-6'],
    ['method fd; tol 1e-6', undefined, 'tol 1e-6'],
    ['# method fd', undefined, '# method fd'],
  ])('%j to %s', (text, rest, wanted) => {
    expect(setStatement(text, 'method', rest)).toBe(wanted);
  });
});

test('files decode from each encoding', () => {
  const text = 'param µ = 1 – x';
  const little = Buffer.from(`\ufeff${text}`, 'utf16le');
  const files = [
    Buffer.from(`\ufeff${text}`),
    little,
    little.subarray(2),
    Buffer.from(little).swap16(),
    Buffer.from('param \xb5 = 1 \x96 x', 'latin1'),
  ];
  expect(files.map(decodeText)).toEqual(files.map(() => text));
});

test('closest finds slips and nothing else', () => {
  expect(['kapa', 'kpapa', 'K', 'q', 'zeta'].map((word) => closest(word, ['kappa', 'k']))).toEqual([
    'kappa',
    'kappa',
    'k',
    undefined,
    undefined,
  ]);
});
