import { describe as group, expect, test } from 'vitest';
import { compile, evaluate, expand, variable } from '../symbolic/index.js';
import { analyse, describe, variesOf } from './index.js';

const LINE = 'x in [0, 1]; t in [0, 1]; ';
const HEAT = `${LINE}u_t = u_xx; u = 1 at t = 0; u = 0 on boundary; `;
const SQUARE = 'x in [0, 1]; y in [0, 1]; ';

async function read(text, set) {
  const { problem, diagnostics } = await analyse(text, set);
  expect(diagnostics).toEqual([]);
  const show = (expr) => describe(problem, expr);
  const where = ({ part }) =>
    part.kind === 'face' ? `${problem.space[part.axis].name}${part.side}` : (part.name ?? 'all');
  return {
    problem,
    show,
    equations: problem.equations.map(({ residual }, i) => `${problem.unknowns[i].name}: ${show(residual)}`),
    conditions: problem.conditions.map((condition) => `${where(condition)}: ${show(condition.residual)}`),
    valueAt: (expr, ...point) =>
      evaluate(expr, problem.parameters, new Map(point.map((value, axis) => [variable(axis), value]))),
  };
}

group('equations', () => {
  test('each goes to the unknown that it governs, in any order', async () => {
    const { equations, problem } = await read(`${LINE}unknown u, v; v = u_xx - u^3; u_t + v_xx = 0; u = x at t = 0`);
    expect(equations).toEqual(['u: u_t + v_xx', 'v: v - (u_xx - u^3)']);
    expect(problem.traits).toEqual({ dimension: 1, spaceOrder: 2, timeOrder: 1, linear: false });
  });

  test('a multiplier gets the constraint', async () => {
    const stokes = await read(`${SQUARE}unknown u, v, p; let w = [u, v]; div(w) = 0; lap(w) = grad(p)`);
    expect(stokes.equations).toEqual(['u: u_xx + u_yy - p_x', 'v: v_xx + v_yy - p_y', 'p: u_x + v_y']);
    const mode = await read("x in [0, 1]; unknown u, c(); u'' + c*u = 0; u = 0 on boundary; dn(u) = 1 at x = 1");
    expect([mode.equations[1], mode.conditions]).toEqual(['c: u_x(1) - 1', ['x0: u', 'x1: u']]);
  });

  test('an unknown of time keeps its point values; an end condition loses them', async () => {
    const { equations, conditions, problem } = await read(
      `${LINE}unknown u, V(t); u_t = u_xx; u_x(1, t) = V'; V' = u(1, t); u(0, t) = V(t); u(x, 0) = V(0) = 1`,
    );
    expect([equations[1], conditions]).toEqual(['V: V_t - u(1, t)', ['x1: u_x - V_t', 'x0: u - V']]);
    expect(problem.traits.pointCoupling).toBeDefined();
  });

  test('fluxes stay whole in the flux form', async () => {
    const { problem, show } = await read(`${LINE}k = 1 + x; u_t = (k*u_x)_x; u = 1 at t = 0`);
    const [{ fluxForm, residual }] = problem.equations;
    expect(show(fluxForm)).toBe('u_t - ((1 + x)*u_x)_x');
    expect(expand(fluxForm, variesOf(problem))).toBe(residual);
    expect(problem.traits.linear).toBe(true);
  });

  test.each([
    ['coordinates cylindrical; r in [1, 2]; z in [0, 1]', 'log(r) + r^2 - 2*z^2'],
    ['coordinates polar; theta in [0, 1]; r in [1, 2]', 'r^3*cos(3*theta)'],
    ['coordinates spherical; r in [1, 2]', '1/r'],
    ['x, y, z in [1, 2]', '1/norm([x, y, z])'],
  ])('%s: %s is harmonic', async (domain, formula) => {
    const { problem, valueAt } = await read(`${domain}; lap(u) = 0; exact u = ${formula}; guess u = exact(lap(u))`);
    expect(valueAt(problem.unknowns[0].guess.value, 1.3, 0.4, 1.7)).toBeCloseTo(0, 12);
  });

  test('a sum is a loop unless it holds point values', async () => {
    const { problem, show } = await read(`${HEAT}report a = sum(k, 1, 2, u(k/4, t)); report b = sum(k, 1, 50000, t^k)`);
    expect(show(problem.reports[0].value)).toBe('u(0.25, t) + u(0.5, t)');
    expect(problem.reports[1].value.kind).toBe('sum');
  });
});

group('conditions', () => {
  test('the narrower statement wins', async () => {
    const { conditions } = await read(
      `${SQUARE}lap(u) = 1; u = 0 on boundary; dn(u) = 2 on bottom; u = 1 on boundary where x == 1`,
    );
    // The corners at x = 1 belong to the bottom and the top too, so the last statement stays there with its test.
    expect(conditions).toEqual(['x0: u', 'y1: u', 'y0: -u_y - 2', 'x1: u - 1', 'y0: u - 1', 'y1: u - 1']);
  });

  test('at fourth order it wins over its own kind alone', async () => {
    const { conditions } = await read('x in [0, 1]; u_xxxx = 1; u = u_x = 0 on boundary; u_x = 1 at x = 1');
    expect(conditions).toEqual(['x0: u', 'x1: u', 'x0: u_x', 'x1: u_x - 1']);
  });

  test('the centre and periodic ends are no boundary', async () => {
    const { conditions } = await read(
      'coordinates polar; r in [0, 1]; theta in [0, 2*pi]; periodic theta; lap(u) = 1; u = 0 on boundary',
    );
    expect(conditions).toEqual(['r1: u']);
  });

  test('a region has a bounding box and named parts', async () => {
    const { problem, conditions } = await read(
      'domain rect(2, 1, 0, 0) + disk(2, 0.5, 0.5) - disk(0, 0, 0.3) as bite; lap(u) = 1; u = 0 on boundary; dn(u) = 0 on bite',
    );
    expect(problem.space.map(({ from, to }) => [from, to])).toEqual([
      [0, 2.5],
      [0, 1],
    ]);
    expect(conditions).toEqual(['all: u', 'bite: u_x*normal[1] + u_y*normal[2]']);
    const [wide, narrow] = problem.conditions;
    expect([narrow.subject, narrow.precedence > wide.precedence]).toEqual([wide.subject, true]);
  });
});

group('initial values', () => {
  test('linear statements are solved together', async () => {
    const { problem, valueAt } = await read(
      `${LINE}u_t = v; v_t = u; w_t = 1; w = u_x at t = 0; u + v = 1 at t = 0; u - v = x at t = 0`,
    );
    expect(problem.unknowns.map(({ name, initial }) => [name, valueAt(initial.value, 0.5)])).toEqual([
      ['u', 0.75],
      ['v', 0.25],
      ['w', 0.5],
    ]);
  });

  test('a history gives the value and the rate', async () => {
    const { problem, show } = await read("t in [0, 1]; y'' = y(t - 1); y = sin(t) for t <= 0");
    expect([problem.unknowns[0].initial, problem.unknowns[0].initialRate].map(({ value }) => show(value))).toEqual([
      'sin(t)',
      'cos(t)',
    ]);
    expect(problem.traits.delay).toBeDefined();
  });

  test('an integral normalises a narrow peak', async () => {
    const { problem, valueAt } = await read(
      `${LINE}u_t = u_xx; g = exp(-((x - 0.3)/1e-4)^2); u = g/integral(g) at t = 0`,
    );
    expect(valueAt(problem.unknowns[0].initial.value, 0.3) * 1e-4 * Math.sqrt(Math.PI)).toBeCloseTo(1, 10);
  });

  test.each([LINE, `${SQUARE}t in [0, 1]; `])('noise is bounded, periodic and differs by seed', async (domain) => {
    const { problem } = await read(`${domain}u_t = v_t; v_t = 0; u = noise(1) at t = 0; v = noise(2) at t = 0`);
    const points = Float64Array.from({ length: 2002 }, (_, i) => (Math.floor(i / 2) * (i % 2 === 0 ? 1 : 37)) / 1000);
    const values = new Float64Array(2002);
    compile(
      [variable(0), variable(1)],
      problem.unknowns.map(({ initial }) => initial.value),
      problem.parameters,
    )(0, 1001, points, values);
    const mean = (f) =>
      points.slice(0, 1000).reduce((sum, _, i) => sum + f(values[2 * i], values[2 * i + 1]), 0) / 1000;
    expect(Math.max(...values.map(Math.abs))).toBeLessThan(1);
    expect(values[2000]).toBeCloseTo(values[0], 10);
    expect(Math.abs(mean((u) => u))).toBeLessThan(0.05);
    expect(mean((u) => u * u)).toBeGreaterThan(0.15);
    expect(Math.abs(mean((u, v) => u * v))).toBeLessThan(0.1);
  });
});

group('parameters and steering', () => {
  test('setting a parameter changes no expression', async () => {
    const text = 'param ν = 1; param L = 2*ν; x in [0, L]; ν*u_xx = 1';
    const [before, after] = [await read(text), await read(text, { nu: 3 })];
    expect([...after.problem.parameters, after.problem.space[0].to]).toEqual([3, 6, 6]);
    expect(after.problem.equations[0].residual).toBe(before.problem.equations[0].residual);
    expect((await analyse(text, { q: 1 })).diagnostics[0].message).toMatch(/parameters are: ν and L/);
  });

  test('options, meshes and times are read', async () => {
    const { problem, show } = await read(
      `${HEAT}let m = u_xx; method fd Monitor=m fixed=[0.2, 0.4] adapt=off; stepper crank-nicolson dt=1/100; tol abs=1e-8 rel=1e-6; mesh x = s^2 for 2; output t = 0.5, 0.1, 1; verify off`,
    );
    const { method, stepper, tolerance, mesh, verify } = problem.steering;
    expect(method.options.map(({ name, value }) => [name, value])).toEqual([
      ['monitor', { kind: 'word', word: 'm' }],
      ['fixed', { kind: 'list', values: [0.2, 0.4] }],
      ['adapt', { kind: 'word', word: 'off' }],
    ]);
    expect(show(problem.definitions.get('m'))).toBe('u_xx');
    expect(stepper).toMatchObject({ name: 'crank-nicolson', options: [{ value: { value: 0.01 } }] });
    expect(tolerance).toMatchObject({ absolute: 1e-8, relative: 1e-6, split: true });
    expect([[...mesh[0].points], problem.outputTimes, verify]).toEqual([[0, 0.25, 1], [0.1, 0.5, 1], false]);
  });

  test('besselj is loaded when a text needs it', async () => {
    const { problem } = await read('param a = besselj(0, 1); x in [0, 1]; u_xx = a');
    expect(problem.parameters[0]).toBeCloseTo(0.7651976865579666, 14);
  });
});
