import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { facesOf, setCondition } from './conditions.js';
import { addMeshPoint, meshPointsOf, moveMeshPoint, removeMeshPoint } from './mesh.js';
import { reshape } from './reshape.js';
import { Script } from './script.js';
import { shapesOf, sidesOf } from './shapes.js';
import { sketchStart, startAt } from './sketch.js';
import { bumpsOf, setBump } from './start.js';

const seeded = { seed: 8, numRuns: 15 };
const rod = (conditions, interval = '[0, 1]', start = 'u = (1 + x) at t = 0 # mine') =>
  `x in ${interval}\nt in [0, 1]\nparam a = 2\nu_t = u_xx\n${start}\n${conditions}\n`;

/** Sketches f(s), s from 0 to 1, and returns the text and its initial value as a function of s. */
function sketch(text, f) {
  const script = new Script(text);
  const curve = Array.from({ length: 201 }, (_, i) => f(i / 200));
  const edit = sketchStart(
    script,
    'u',
    curve,
    curve.map(() => 0),
  );
  const [from, to] = script.space[0].ends;
  const drawn = new Script(edit.text);
  return { ...edit, at: (s) => startAt(drawn, 'u', [from + s * (to - from)])[0] };
}

describe('a sketch', () => {
  test.each([
    ['u = 0 on boundary', '[0, 1]', (s) => 2 * Math.sin(3 * Math.PI * s), '2*sin(3*pi*x)'],
    ['u = 0 on boundary', '[0, pi]', (s) => -Math.sin(2 * Math.PI * s), '-sin(2*x)'],
    ['u_x = 0 on boundary', '[-1, 1]', (s) => 1 + Math.cos(Math.PI * s), '1 + cos(pi*(x + 1)/2)'],
    ['u = a at x = 0\nu = 0 at x = a', '[0, a]', (s) => 2 - 2 * s, 'a*(1 - x/a)'],
    ['u(0, t) = 0\nu(1, t) = 0', '[0, 1]', (s) => Math.exp(-(((s - 0.3) / 0.05) ** 2)), 'exp(-((x - 0.3)/0.05)^2)'],
    ['u = 0 on boundary\nu_x = 0 on boundary', '[0, 1]', (s) => Math.sin(Math.PI * s) ** 2, 'sin(pi*x)*sin(pi*x)'],
    ['u = 0 on boundary', '[0, 1]', () => 0, '0'],
  ])('with %j on %s finds the plain formula, and keeps the rest', (conditions, interval, f, formula) => {
    const { text } = sketch(rod(conditions, interval), f);
    expect(text).toBe(rod(conditions, interval, `u = ${formula} at t = 0 # mine`));
  });

  test('follows any smooth stroke, at any scale, and meets the ends', () => {
    const weights = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 3, maxLength: 3 });
    const property = fc.property(weights, fc.constantFrom(1e-9, 1, 1e6), ([a, b, c], scale) => {
      const f = (s) =>
        scale * (10 + a * s * (2 - s) + b * Math.sin(7 * s) * (1 - s) ** 2 + c * Math.exp(-60 * (s - 0.5) ** 2));
      const { at } = sketch(rod(`u = ${10 * scale} on left\ndn(u) = 0 on right`, '[2, 50]'), f);
      expect(at(0) / scale).toBeCloseTo(10, 4);
      expect(Math.abs(at(1) - at(1 - 1e-6)) / scale).toBeLessThan(1e-8);
      for (let s = 0; s < 1; s += 0.05) expect(Math.abs(at(s) - f(s)) / scale).toBeLessThan(1);
    });
    fc.assert(property, seeded);
  });

  test.each(['u = 0 on boundary', 'u_x = 0 on boundary', 'periodic x'])(
    'of one hump takes one or two peaks with %s',
    (conditions) => {
      const { text, at } = sketch(rod(conditions), (s) => Math.exp(-(((s - 0.4) / 0.125) ** 2)));
      expect(text.split('\n')[4].match(/exp|cos|tanh/g).length).toBeLessThanOrEqual(2);
      expect([at(0), at(0.4), at(1)]).toEqual([expect.closeTo(0, 12), expect.closeTo(1, 1), expect.closeTo(0, 12)]);
    },
  );

  test('of a wave that is off centre is still a sum of waves', () => {
    const { text } = sketch(rod('u = 0 on boundary'), (s) => 0.5 + 0.7 * Math.sin(2 * Math.PI * s));
    expect(text).toContain('sin(2*pi*x)');
    expect(text).not.toContain('exp');
  });

  test('is bent to ends that it misses, joins periodic ones, and respects keep', () => {
    const bent = sketch(rod('u = 1 + t on boundary'), () => 3);
    expect([bent.at(0), bent.at(1), bent.at(0.5)]).toEqual([1, expect.closeTo(1, 9), expect.closeTo(3, 0)]);
    expect(bent.remark).toMatch(/bent/);
    const ring = sketch(rod('periodic x'), (s) => s);
    expect(ring.at(0)).toBeCloseTo(ring.at(1), 5);
    expect(sketch(rod('u = 0 on boundary\nkeep u >= 0'), (s) => Math.sin(2 * Math.PI * s)).at(0.75)).toBe(0);
    expect(sketch(rod('u = 0 at x = 0\nu_x = -a*u at x = 1'), (s) => s).remark).toMatch(/line 7/);
  });

  test('retires the exact solution, and keeps it for the conditions that quote it', () => {
    expect(sketch(rod('u = 0 on boundary\nexact u = x'), () => 0).text).toContain('\n# exact u = x\n');
    expect(sketch(rod('u = exact(u) on boundary\nexact u = x*t'), () => 0).text).toContain(
      'u = uGiven on boundary\nlet uGiven = x*t\n',
    );
  });

  test('writes a start that is missing or in other words, and says why it cannot', () => {
    expect(sketch(rod('u_x = 0 on boundary', '[0, 1]', ''), () => 2).text).toContain('u = 2 at t = 0\n');
    expect(sketch(rod('u_x = 0 on boundary', '[0, 1]', 'u(x, 0) = (x)'), () => 2).text).toContain('u(x, 0) = 2\n');
    expect(() => sketch("x in [0, 1]\nu'' = 1\nu = 0 on boundary", () => 2)).toThrow(/steady/);
  });
});

test('bumps are read back as written, and removing them in any order restores the text', () => {
  const number = fc.integer({ min: -20, max: 20 }).map((k) => k / 10);
  const bump = fc.record({
    centre: fc.tuple(number, number),
    height: number.filter(Boolean),
    width: fc.constantFrom(0.1, 2e-7),
  });
  const starts = fc.constantFrom('0', '-x*(1 - y)', 'exp(-x^2)');
  const variables = fc.constantFrom('x, y in [0, 1]', 'x, y in [0, 1]\ncoordinates polar', 'domain disk(0, 0, 1)');
  const property = fc.property(
    fc.array(bump, { maxLength: 3 }),
    starts,
    variables,
    fc.nat(),
    (bumps, start, space, order) => {
      const original = `${space}\nt in [0, 1]\nu_t = lap(u)\nu = ${start} at t = 0 # mine\nu = 0 on boundary\n`;
      let text = bumps.reduce((now, one, k) => setBump(new Script(now), 'u', k, one).text, original);
      expect(bumpsOf(new Script(text), 'u')).toMatchObject(bumps);
      for (let left = bumps.length; left > 0; left--)
        text = setBump(new Script(text), 'u', order % left, undefined).text;
      expect(text).toBe(original);
    },
  );
  fc.assert(property, seeded);
});

test('mesh points keep their formulas, and a count or a map becomes a list', () => {
  const script = new Script(rod('mesh x = [0, 1/3, (a - 1)/2, a] # mine', '[0, a]'));
  expect(moveMeshPoint(script, 1, 0.2).text).toContain('[0, 0.2, (a - 1)/2, a] # mine');
  expect(addMeshPoint(script, 1).text).toContain('[0, 1/3, (a - 1)/2, 1, a]');
  expect(removeMeshPoint(script, 2).text).toContain('[0, 1/3, a]');
  expect(() => moveMeshPoint(script, 1, 0.5)).toThrow(/neighbours/);
  expect(() => removeMeshPoint(script, 0)).toThrow(/both ends/);
  expect(addMeshPoint(new Script(rod('mesh a', '[0, pi]')), 1).text).toContain('mesh x = [0, 1, 1.57, pi]');
  expect(removeMeshPoint(new Script(rod('mesh x = s^2 for 4')), 2).text).toContain('mesh x = [0, 0.063, 0.56, 1]');
  expect(() => meshPointsOf(new Script(rod('mesh 500')))).toThrow(/too many/);
});

describe('a shape', () => {
  const plate = new Script(
    'param r = 0.2 in [0.1, 0.3]\ndomain rect(0, 0, 10*r, 1) - disk((1, 0.5), r) as hole # mine\nlap(u) = 0\nu = 0 on boundary\nu = 1 at y = 1\n',
  );

  test('changes its numbers and its parameters, within their ranges, and no formula', () => {
    expect(reshape(plate, 1, [0.8, 0.5, 0.25]).text).toBe(
      plate.text.replace('(1, 0.5)', '(0.8, 0.5)').replace('0.2 in', '0.25 in'),
    );
    expect(reshape(plate, 1, [1, 0.5, 0.4]).remark).toMatch(/stops at 0.3/);
    expect(() => reshape(plate, 0, [0, 0, 3, 1])).toThrow('10*r is a formula');
    expect(() => reshape(plate, 0, [0, 1, 2, 1])).toThrow(/no area/);
  });

  test('takes its conditions along', () => {
    expect(reshape(plate, 0, [0, 0, 2, 1.5]).text).toContain('u = 1 on top\n');
    const square = new Script(
      'domain polygon((0,0), (1,0), (1,1), (0,1))\nlap(u) = 0\nu = 0 on left, right\nu = 1 on top, bottom\n',
    );
    const tilted = reshape(square, 0, [0, 0, 1, 0, 1, 2, 0, 1]).text;
    expect(tilted).toContain('u = 1 on bottom\nu = 1 on boundary where abs(y - 2 - (x - 1)) < 1e-4\n');
    expect(reshape(new Script(tilted), 0, [0, 0, 1, 0, 1, 1, 0, 1]).text).toContain('u = 1 on bottom\nu = 1 on top\n');
    expect(() => reshape(square, 0, [0, 0, 1, 0, -1, 0.5, 0, 1])).toThrow(/cross/);
  });

  test('tells apart two sides on one line', () => {
    const comb = new Script('domain rect(0, 0, 3, 1) + rect(1, 0, 2, 2) + rect(3, 0, 4, 1)\nlap(u) = 0');
    expect(sidesOf(comb, shapesOf(comb))[2].selector).toBe('on boundary where abs(y - 1) < 1e-4 and 0 < x < 3');
  });
});

test.each([
  ['u = 0 on boundary # mine', 'u = 0 on boundary # mine\ndn(u) = a at x = 1'],
  ['u = 0 at x = 0\nu = 1 at x = 1 # mine', 'u = 0 at x = 0\ndn(u) = a at x = 1 # mine'],
  ['u = (0) at x = 0, 1', 'u = (0) at x = 0\ndn(u) = a at x = 1'],
  ['u = 0 on right, left', 'u = 0 on left\ndn(u) = a at x = 1'],
  ['u(0, t) = 0; u_x(1, t) + u(1, t) = 0', 'u(0, t) = 0; dn(u) = a at x = 1'],
  ['u = 0 at x = 1\nu_xx = 0 at x = 1', 'u = 0 at x = 1\ndn(u) = a at x = 1'],
  ['u = 0 on boundary\nu_xx = 0 on boundary', 'u = 0 on boundary\nu_xx = 0 on left\ndn(u) = a at x = 1'],
  ['v_t = v_xx\nv = 0 at x = 1', 'v_t = v_xx\nv = 0 at x = 1\ndn(u) = a at x = 1'],
])('a condition takes the place of what %j says of its side', (before, after) => {
  const script = new Script(rod(before));
  expect(setCondition(script, facesOf(script)[1], 'u', 'dn(u) = a', 1).text).toBe(rod(after));
});

test('a condition that cannot be given says why', () => {
  const give = (conditions, body) => () => {
    const script = new Script(rod(conditions));
    setCondition(script, facesOf(script)[0], 'u', body, 0);
  };
  expect(give('periodic x', 'u = 0')).toThrow(/periodic/);
  expect(give('u = 0 on boundary', 'u = b')).toThrow(/b is not defined/);
  expect(give('u = 0 on boundary', 'u = 1 # one')).toThrow(/one formula/);
  expect(give('u(0, t) = u(1, t) = 0', 'u = 1')).toThrow(/chain/);
});
