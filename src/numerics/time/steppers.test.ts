import { describe, expect, test } from 'vitest';
import { DenseMatrix } from '../linear/dense.js';
import { dampedNewton } from '../nonlinear/newton.js';
import { steadyState } from '../nonlinear/pseudo-time.js';
import { Bdf } from './bdf.js';
import { consistentStart } from './consistent-start.js';
import { Corrector } from './corrector.js';
import { ErrorNorm } from './error-norm.js';
import { Ndf } from './ndf.js';
import { Primed } from './primed.js';
import { RadauStages, REAL_ROOT } from './radau-stages.js';
import { Radau } from './radau.js';
import { Theta } from './theta.js';

const vector = (...values) => Float64Array.from(values);

/** F(t, y, y') with Jacobians by upward differences, or by unit steps if it is linear. */
function systemOf(size, F, { linear = false, ...extra } = {}) {
  const [matrix, mass] = [new DenseMatrix(size), new Float64Array(size * size)];
  return {
    size,
    owner: new Int32Array(size),
    residual: (t, y, yp, out) => out.set(F(t, y, yp)),
    factor(t, y, yp, shift) {
      const base = F(t, y, yp);
      for (let j = 0; j < size; j++) {
        const step = linear ? 1 : 1e-7 * (Math.abs(y[j]) + 1e-6);
        const rateStep = 1e-4 * (Math.abs(yp[j]) + 1);
        const [byValue, byRate] = [F(t, y.with(j, y[j] + step), yp), F(t, y, yp.with(j, yp[j] + rateStep))];
        for (let i = 0; i < size; i++) {
          mass[i * size + j] = (byRate[i] - base[i]) / rateStep;
          matrix.entries[i * size + j] = (byValue[i] - base[i]) / step + shift * mass[i * size + j];
        }
      }
      return matrix.factor();
    },
    solve: (b) => matrix.solve(b),
    mass: (v, out) => out.set(v.map((_, i) => v.reduce((sum, value, j) => sum + mass[i * size + j] * value, 0))),
    ...extra,
  };
}

const settingsOf = (tol, extra = {}) => ({
  relative: tol,
  absolute: vector(tol),
  horizon: 1,
  maxStep: Infinity,
  counts: { steps: 0, rejections: 0, residuals: 0, jacobians: 0, newtonIterations: 0 },
  ...extra,
});

const NDF = { maxOrder: 5, errorTest: 'max', nonnegative: 'damp', start: 'predictor', jacobian: 'fresh' };
const theta =
  (weight, iteration = 'newton') =>
  (...given) =>
    new Theta(...given, { weight, errorTest: 'rms', iteration });
const STARTERS = {
  bdf: (...given) => new Bdf(...given, { maxOrder: 5, errorTest: 'rms' }),
  ndf: (...given) => new Ndf(...given, NDF),
  radau: (...given) => new Radau(...given),
  theta: theta(0.55),
  'crank-nicolson': theta(0.5),
  euler: theta(1),
};
const NAMES = Object.keys(STARTERS);
const primed = (Formula, maxOrder) => (system, start, settings) =>
  Primed.start(system, start, settings, maxOrder, (on, from, past) =>
    new Formula(on, from, settings, { ...NDF, maxOrder }).resume(past, settings.fixedStep),
  );

function advance(stepper, end, settings, look) {
  while (stepper.t < end) {
    stepper.propose(end);
    stepper.accept();
    settings.counts.steps++;
    look?.(stepper);
  }
  return stepper;
}

const integrate = (starter, system, y, end, settings, look) =>
  advance(starter(system, consistentStart(system, 0, y, 1, settings), settings), end, settings, look);

function halfWay(stepper) {
  const state = { t: stepper.t - stepper.stepSize / 2, y: stepper.y.slice(), yp: stepper.y.slice() };
  stepper.interpolate(state.t, state.y, state.yp);
  return state;
}

// Index 1, with a mass matrix that depends on the solution: y = exp(sin t), z = y cos t.
const constrained = () => systemOf(2, (t, [y, z], [dy]) => [(1 + y * y) * (dy - z), z - y * Math.cos(t)]);
const constrainedError = ({ t, y }) =>
  Math.hypot(y[0] - Math.exp(Math.sin(t)), y[1] - Math.exp(Math.sin(t)) * Math.cos(t));
const rotation = (omega) => systemOf(2, (_, [a, b], [da, db]) => [da + omega * b, db - omega * a], { linear: true });

describe('with a fixed step', () => {
  test.each([
    ['euler', 1, STARTERS.euler, 200],
    ['theta', 1, theta(0.7), 400],
    ['crank-nicolson', 2, STARTERS['crank-nicolson'], 50],
    ['radau', 5, STARTERS.radau, 10],
    ...[2, 3, 4, 5].flatMap((order) => [
      ['bdf', order, primed(Bdf, order), 200],
      ['ndf', order, primed(Ndf, order), 200],
    ]),
  ])('%s has order %d, between the steps too', (_, order, starter, steps) => {
    const errors = [steps, 2 * steps].map((count) => {
      let worst = 0;
      integrate(starter, constrained(), vector(1, 0), 4, settingsOf(1e-12, { fixedStep: 4 / count }), (stepper) => {
        worst = Math.max(
          worst,
          constrainedError(stepper),
          Math.abs(halfWay(stepper).y[0] - Math.exp(Math.sin(halfWay(stepper).t))),
        );
      });
      return worst;
    });
    expect(Math.abs(Math.log2(errors[0] / errors[1]) - order)).toBeLessThan(0.2);
  });

  test.each([
    ['euler', (z) => 1 / (1 - z)],
    ['theta', (z) => (1 + 0.45 * z) / (1 - 0.55 * z)],
    ['crank-nicolson', (z) => (1 + z / 2) / (1 - z / 2)],
    ['radau', (z) => (1 + 0.4 * z + (z * z) / 20) / (1 - 0.6 * z + 0.15 * z * z - z ** 3 / 60)],
  ])('%s multiplies a decay by its stability function', (name, growth) => {
    for (const z of [-0.1, -3, -1e4]) {
      const system = systemOf(1, (_, [y], [dy]) => [dy - z * y], { linear: true });
      const settings = settingsOf(1e-10, { fixedStep: 1 });
      const stepper = advance(STARTERS[name](system, { t: 0, y: vector(1), yp: vector(z) }, settings), 3, settings);
      expect(stepper.y[0]).toBeCloseTo(growth(z) ** 3, 9);
    }
  });

  test.each([0.1, 2, 5, 1e3])(
    'on a rotation by %d a step, Crank-Nicolson keeps the length and Radau never adds to it',
    (omega) => {
      const length = (name) =>
        Math.hypot(
          ...integrate(STARTERS[name], rotation(omega), vector(1, 0), 30, settingsOf(1e-8, { fixedStep: 1 })).y,
        );
      expect(length('crank-nicolson')).toBeCloseTo(1, 6);
      expect(length('radau')).toBeLessThanOrEqual(1);
    },
  );

  test('an algebraic unknown and its rate do not ring under Crank-Nicolson', () => {
    const system = systemOf(1, (t, [z]) => [z - Math.sin(t)], { linear: true });
    const settings = settingsOf(1e-9, { fixedStep: 0.01 });
    const wrongRate = { t: 0, y: vector(0), yp: vector(50) };
    advance(STARTERS['crank-nicolson'](system, wrongRate, settings), 1, settings, ({ t, y, yp }) => {
      expect(y[0]).toBeCloseTo(Math.sin(t), 10);
      expect(yp[0]).toBeCloseTo(Math.cos(t), 3);
    });
  });
});

describe.each(NAMES)('%s under error control', (name) => {
  const starter = STARTERS[name];
  const bound = { euler: 1e-2, theta: 3e-3, 'crank-nicolson': 1e-3 }[name] ?? 5e-5;

  test('follows a system of index 1 from an inconsistent start', () => {
    expect(constrainedError(integrate(starter, constrained(), vector(1, 7), 4, settingsOf(1e-6)))).toBeLessThan(bound);
  });

  test('takes long steps on a stiff equation, and its output between them is accurate', () => {
    const system = systemOf(1, (t, [y], [dy]) => [dy + 1e8 * (y - Math.sin(t)) - Math.cos(t)], { linear: true });
    const settings = settingsOf(1e-5);
    integrate(starter, system, vector(0), 10, settings, (stepper) => {
      const { t, y } = halfWay(stepper);
      expect(Math.abs(y[0] - Math.sin(t))).toBeLessThan(1e-4);
    });
    expect(settings.counts.steps).toBeLessThan(name === 'euler' ? 1500 : 300);
  });

  test('steps over a jump in an algebraic unknown', () => {
    const system = systemOf(2, (_, [y, z], [dy]) => [dy - 1, z - Math.sign(y - 0.7)]);
    expect([...integrate(starter, system, vector(0, 0), 1, settingsOf(1e-5)).y]).toEqual([
      expect.closeTo(1, 5),
      expect.closeTo(1, 5),
    ]);
  });

  test('goes on in other variables without a restart, whatever it had proposed', () => {
    const settings = settingsOf(1e-6);
    const stepper = integrate(starter, constrained(), vector(1, 1), 2, settings);
    const { stepSize, order } = stepper;
    stepper.propose(4);
    const swapped = systemOf(2, (t, [z, y], [, dy]) => [z - y * Math.cos(t), dy - z]);
    const next = stepper.carriedTo(swapped, (y) => y.toReversed());
    next.propose(4);
    expect(next.stepSize).toBeGreaterThan(stepSize / 3);
    expect(next.order).toBeGreaterThanOrEqual(order - 1);
    next.accept();
    expect(constrainedError({ t: 4, y: advance(next, 4, settings).y.toReversed() })).toBeLessThan(bound);
  });
});

test("Radau's iteration gains a factor of 4.5 or more on the whole imaginary axis, and far more at its ends", () => {
  const rateAt = (omega, mismatch = 1) => {
    const [system, settings, start] = [rotation(omega), settingsOf(1), vector(1, 0)];
    const norm = new ErrorNorm(system.owner, settings);
    norm.weigh(vector(0, 0));
    const stages = new RadauStages(system, norm, settings.counts);
    stages.factor(0, start, mismatch);
    expect(stages.shift).toBe(REAL_ROOT / mismatch);
    const sizes = Array.from({ length: 4 }, () => stages.advance(0, start, 1));
    return Math.sqrt(sizes[3] / sizes[1]);
  };
  const axis = Array.from({ length: 30 }, (_, i) => 0.5 * 1.25 ** i);
  expect(Math.max(...axis.map((omega) => rateAt(omega)))).toBeLessThan(0.22);
  for (const mismatch of [0.5, 1.7])
    expect(Math.max(...axis.map((omega) => rateAt(omega, mismatch)))).toBeLessThan(0.5);
  expect(rateAt(0.5)).toBeLessThan(0.011);
  expect(rateAt(1e3)).toBeLessThan(0.003);
});

test('auto leaves functional iteration while the problem is stiff and comes back; functional does not come back', () => {
  const stiffness = (t) => 1 + 1e6 * Math.exp(-40 * (t - 1) ** 2);
  const [newton, functional, auto] = ['newton', 'functional', 'auto'].map((iteration) => {
    const system = systemOf(2, (t, [y, z], [dy]) => [dy + stiffness(t) * (y - z) - Math.cos(t), z - Math.sin(t)]);
    const settings = settingsOf(1e-6);
    expect(integrate(theta(0.55, iteration), system, vector(0, 0), 10, settings).y[0]).toBeCloseTo(Math.sin(10), 2);
    return (settings.counts.functionalSteps ?? 0) / settings.counts.steps;
  });
  expect(newton).toBe(0);
  expect(functional).toBeGreaterThan(0);
  expect(functional).toBeLessThan(0.2);
  expect(auto).toBeGreaterThan(0.6);
});

test.each(['damp', 'clip'])('under %s neither F nor its Jacobian sees a negative value', (nonnegative) => {
  const drain = (_, y, [da, db]) => {
    if (y.some((value) => value < 0)) throw new Error(`evaluated at ${y.join(', ')}`);
    return [da + Math.sqrt(y[0]), db - Math.sqrt(y[0])];
  };
  const starter = (...given) => new Ndf(...given, { ...NDF, nonnegative });
  const settings = settingsOf(1e-4);
  const { y } = integrate(
    starter,
    systemOf(2, drain, { kept: Int32Array.of(0, 1) }),
    vector(1, 0),
    5,
    settings,
    (stepper) => expect(Math.min(...halfWay(stepper).y)).toBeGreaterThanOrEqual(0),
  );
  expect(y[0]).toBeLessThan(1e-8);
  expect(y[1]).toBeCloseTo(1, nonnegative === 'damp' ? 8 : 3);
  expect(settings.counts[nonnegative === 'damp' ? 'dampings' : 'clips']).toBeGreaterThan(0);
});

test('the corrector keeps its factors for a shift near their own, and names an equation that is not finite', () => {
  const settings = settingsOf(1e-3);
  const correctorOf = (system) => {
    const norm = new ErrorNorm(system.owner, settings);
    norm.weigh(vector(1));
    return new Corrector(system, norm, settings.counts);
  };
  const corrector = correctorOf(systemOf(1, (_, [y], [dy]) => [dy + y], { linear: true }));
  const factorisations = [100, 120, 400].map((shift) => {
    const y = vector(1);
    expect(corrector.correct(0, y, vector(0), shift)).toBeUndefined();
    expect(y[0]).toBeCloseTo(shift / (1 + shift), 3);
    return settings.counts.jacobians;
  });
  expect(factorisations).toEqual([1, 1, 2]);
  expect(correctorOf(systemOf(1, () => [NaN])).correct(0, vector(1), vector(0), 1)).toBe('not finite');
  expect(correctorOf(systemOf(1, () => [1])).correct(0, vector(1), vector(0), 1)).toBe('singular');
});

test('a consistent start moves the algebraic unknowns alone, and finds every rate', () => {
  const { y, yp } = consistentStart(constrained(), 1, vector(2, 9), 1, settingsOf(1e-6));
  expect([...y]).toEqual([expect.closeTo(2, 10), expect.closeTo(2 * Math.cos(1), 8)]);
  expect([...yp]).toEqual([expect.closeTo(y[1], 4), expect.closeTo(y[1] * Math.cos(1) - 2 * Math.sin(1), 3)]);
  const implicit = systemOf(1, (_, [u], [du]) => [du ** 3 + du - u], { nonlinearInRate: true });
  expect(consistentStart(implicit, 0, vector(10), 1, settingsOf(1e-4)).yp[0]).toBeCloseTo(2, 5);
});

test("damped Newton converges where Newton's own steps diverge, and gives up where there is no root", () => {
  const from = (F) => dampedNewton(systemOf(1, F), { t: 0, y: vector(10), yp: vector(0) }, 0, settingsOf(1e-8));
  expect(from((_, [y]) => [Math.atan(y - 1)]).y[0]).toBeCloseTo(1, 9);
  expect(from((_, [y]) => [y * y + 1]).trouble).toBeDefined();
});

test('pseudo-time passes a valley in which Newton is caught', () => {
  const system = systemOf(1, (_, [y], [dy]) => [dy + y ** 3 - 3 * y + 18]);
  expect(steadyState(system, vector(1.2), settingsOf(1e-8)).y[0]).toBeCloseTo(-3, 7);
});
