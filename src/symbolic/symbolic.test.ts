import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  add,
  apply,
  at,
  compile,
  counter,
  differentiate,
  div,
  evaluate,
  expand,
  GraphTooLarge,
  held,
  loadBessel,
  mul,
  neg,
  number,
  ONE,
  parameter,
  partial,
  pow,
  print,
  reduce,
  sub,
  sum,
  TIME,
  total,
  unknown,
  variable,
  withNodeBudget,
  withStepBudget,
  ZERO,
} from './index.js';

const [x, t, u, p] = [variable(0), variable(TIME), unknown(0), parameter(0)];
const parameters = Float64Array.of(0.7);
const names = { variable: (axis) => ['x', undefined, undefined, 't'][axis], parameter: () => 'p', unknown: () => 'u' };
const valueAt = (expr, [xv, uv, tv]) =>
  evaluate(
    expr,
    parameters,
    new Map([
      [x, xv],
      [u, uv],
      [t, tv],
    ]),
  );

// Arguments are squeezed into each function's domain, so that every sample counts.
const positive = (a) => add(number(1.5), apply('sin', a));
const small = (a) => mul(number(0.8), apply('tanh', a));
const SMOOTH_UNARY = [
  neg,
  ...['sin', 'cos', 'atan', 'tanh', 'sech', 'erf', 'erfc'].map((name) => (a) => apply(name, a)),
  ...['tan', 'asin', 'acos', 'sinh', 'cosh', 'exp'].map((name) => (a) => apply(name, small(a))),
  ...['log', 'log10', 'sqrt', 'abs'].map((name) => (a) => apply(name, positive(a))),
  ...[-2, 3, 2.5, 7].map((power) => (a) => pow(positive(a), number(power))),
  ...[0, 1, 2.5].map((order) => (a) => apply('besselj', number(order), positive(a))),
  (a) => sum(a.id, div(apply('sin', mul(counter(a.id), a)), counter(a.id)), ONE, number(3)),
];
const SMOOTH_BINARY = [
  add,
  sub,
  mul,
  (a, b) => div(a, positive(b)),
  (a, b) => pow(positive(a), small(b)),
  (a, b) => apply('atan2', a, positive(b)),
];
const SWITCHING = [
  ...['min', 'max', 'less', 'atMost', 'equal', 'and', 'or', 'random'].map((name) => (a, b) => apply(name, a, b)),
  ...['sign', 'floor', 'heaviside', 'not', 'abs'].map((name) => (a) => apply(name, a)),
  (a, b) => apply('mod', a, positive(b)),
  (a, b) => apply('if', apply('less', x, t), a, b),
];

const expressions = (binary, depth) => {
  const leaf = fc.constantFrom(x, t, u, p, ZERO, ONE, number(-1), number(-0.3), number(2));
  if (depth === 0) return leaf;
  const inner = expressions(binary, depth - 1);
  return fc.oneof(
    fc.tuple(fc.constantFrom(...SMOOTH_UNARY), inner).map(([make, a]) => make(a)),
    fc.tuple(fc.constantFrom(...binary), inner, inner).map(([make, a, b]) => make(a, b)),
    fc.tuple(fc.constantFrom(add, sub, mul), leaf, inner).map(([make, a, b]) => make(a, b)),
  );
};
const coordinate = fc.integer({ min: -1000, max: 1000 }).map((n) => n / 1001 + 0.0003);
const points = fc.tuple(coordinate, coordinate, coordinate);

function slope(f) {
  const h = 1e-5;
  return (8 * (f(h) - f(-h)) - (f(2 * h) - f(-2 * h))) / (12 * h);
}

const expectNear = (actual, wanted, tolerance) =>
  expect(Math.abs(actual - wanted)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(wanted)));

beforeAll(loadBessel);

describe('derivatives', () => {
  test('partial derivatives agree with finite differences', () => {
    const agrees = (expr, point) => {
      [x, u, t].forEach((leaf, k) => {
        const wanted = slope((h) => valueAt(expr, point.with(k, point[k] + h)));
        expectNear(valueAt(partial(expr, leaf), point), wanted, 1e-5);
      });
    };
    fc.assert(fc.property(expressions(SMOOTH_BINARY, 3), points, agrees), { seed: 1, numRuns: 500 });
  });

  test('the total derivative follows the unknown', () => {
    const agrees = (expr, [xv, uv, tv]) => {
      const leaves = new Map([
        [x, xv],
        [u, uv],
        [t, tv],
        [unknown(0, [1, 0, 0, 0]), 0.6],
      ]);
      const wanted = slope((h) => valueAt(expr, [xv + h, uv + 0.6 * h, tv]));
      expectNear(evaluate(expand(held(expr, 0)), parameters, leaves), wanted, 1e-5);
    };
    fc.assert(fc.property(expressions(SMOOTH_BINARY, 3), points, agrees), { seed: 2, numRuns: 300 });
  });

  test.each([
    ['min', apply('min', x, mul(x, x)), 0.6],
    ['max', apply('max', x, mul(x, x)), 1],
    ['mod', apply('mod', ONE, x), -3],
    ['abs', apply('abs', sub(x, ONE)), -1],
  ])('%s has the slope of its branch', (_, expr, wanted) => {
    expect(valueAt(partial(expr, x), [0.3, 0, 0])).toBeCloseTo(wanted, 14);
  });

  test('a moving point adds its speed, and an integral passes the rate inside', () => {
    expect(print(differentiate(at(u, [mul(p, t)]), TIME), names)).toBe('u_x(p*t, t)*p + u_t(p*t, t)');
    expect(print(differentiate(reduce('integral', u), TIME), names)).toBe('integral(u_t)');
    expect(differentiate(reduce('integral', u), 0)).toBe(ZERO);
  });
});

describe('kernels', () => {
  test('compiled code gives what evaluation does', () => {
    const agrees = (exprs, [xv, uv, tv]) => {
      const output = new Float64Array(1 + 2 * exprs.length);
      compile([x, u], exprs, parameters)(tv, 2, Float64Array.of(xv, uv, uv, xv), output, 1);
      exprs.forEach((expr, j) => {
        expectNear(output[1 + j], valueAt(expr, [xv, uv, tv]), 1e-11);
        expectNear(output[1 + exprs.length + j], valueAt(expr, [uv, xv, tv]), 1e-11);
      });
    };
    const several = fc.array(expressions([...SMOOTH_BINARY, ...SWITCHING], 4), { minLength: 1, maxLength: 3 });
    fc.assert(fc.property(several, points, agrees), { seed: 3, numRuns: 300 });
  });

  test('an inner sum may run up to the outer counter', () => {
    const triangle = sum(0, sum(1, mul(counter(1), x), ONE, counter(0)), ONE, number(4));
    const output = new Float64Array(1);
    compile([x], [triangle], parameters)(0, 1, Float64Array.of(2), output);
    expect(output[0]).toBe(40);
  });

  test('parameters are read at run time', () => {
    const [values, output] = [Float64Array.of(1), new Float64Array(1)];
    const kernel = compile([x], [mul(p, x)], values);
    values[0] = 5;
    kernel(0, 1, Float64Array.of(2), output);
    expect(output[0]).toBe(10);
  });

  test('Bessel functions match tabulated values', () => {
    expect(apply('besselj', ZERO, ONE).value).toBeCloseTo(0.7651976865579666, 14);
    expect(apply('besselj', number(-1), ONE).value).toBeCloseTo(-0.4400505857449335, 14);
  });
});

describe('large graphs', () => {
  const long = (count) => total(Array.from({ length: count }, (_, k) => mul(number(k + 0.5), x)));

  test('a long sum does not overflow the stack', () => {
    expect(evaluate(differentiate(long(20_000), 0), parameters)).toBe(20_000 ** 2 / 2);
  });

  test('budgets stop the work, and end with it', () => {
    expect(() => withNodeBudget(10, () => pow(long(30_000), p))).toThrow(GraphTooLarge);
    expect(() => withStepBudget(10, () => long(100))).toThrow(GraphTooLarge);
    expect(evaluate(long(2), parameters, new Map([[x, 1]]))).toBe(2);
  });
});

test('printing brackets only where it must', () => {
  expect(print(sub(x, add(u, p)), names)).toBe('x - (u + p)');
  expect(print(div(pow(neg(x), u), mul(p, t)), names)).toBe('(-x)^u/(p*t)');
});
