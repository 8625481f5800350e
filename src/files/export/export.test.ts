import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { run } from '../../run/index.js';
import { csvOf, solutionCsv } from './csv.js';
import { vtuOf } from './vtu.js';

async function solved(text) {
  let plan;
  for await (const event of run(text, { solutions: true })) {
    if (event.type === 'reviewed') ({ plan } = event.review);
    if (event.type === 'done') return { plan, solutions: event.solutions };
  }
}

function arrayIn(vtu, name) {
  const [, type, data] = new RegExp(`type="(\\w+)" Name="${name}"[^>]*>([^<]*)<`).exec(vtu);
  const bytes = Uint8Array.from(Buffer.from(data, 'base64'));
  expect(new DataView(bytes.buffer).getUint32(0, true)).toBe(bytes.length - 4);
  return new { Float64: Float64Array, UInt32: Uint32Array, UInt8: Uint8Array }[type](bytes.slice(4).buffer);
}

const harmonic = (domain, exact) => `${domain}\nexact u = ${exact}\nlap(u) = exact(lap(u))\nu = exact(u) on boundary`;

describe.each([
  ['a line', harmonic('x in [0, 2]', 'x^2'), (x) => x * x, 3],
  ['a box', harmonic('x in [0, 2]\ny in [0, 1]\nmethod fd', 'x*y + x'), (x, y) => x * y + x, 9],
  ['a cube', harmonic('x in [0, 2]\ny in [0, 1]\nz in [0, 1]\nmesh 4, 3, 2', 'x*y + z'), (x, y, z) => x * y + z, 12],
  ['a polygon', harmonic('domain polygon((0,0), (2,0), (0,2))', 'x*y + x'), (x, y) => x * y + x, 5],
])('%s', (_, text, exact, cellType) => {
  test('has the right values in CSV and in VTU', async () => {
    const { plan, solutions } = await solved(text);
    const { data } = Papa.parse([...solutionCsv(plan, solutions)].join('').trim(), {
      header: true,
      dynamicTyping: true,
    });
    expect(Math.max(...data.map(({ x, y, z, u }) => Math.abs(u - exact(x, y, z))))).toBeLessThan(1e-5);

    const vtu = vtuOf(['u'], solutions[0].field, null);
    const [points, u, cells, offsets, types] = ['Points', 'u', 'connectivity', 'offsets', 'types'].map((name) =>
      arrayIn(vtu, name),
    );
    expect(u).toHaveLength(data.length);
    expect(u.every((value, p) => Math.abs(value - exact(...points.subarray(3 * p, 3 * p + 3))) < 1e-5)).toBe(true);
    expect([offsets.at(-1), new Set(cells).size, new Set(types)]).toEqual([
      cells.length,
      u.length,
      new Set([cellType]),
    ]);
  });
});

test('a system with no space variable has one row for each output time', async () => {
  const { plan, solutions } = await solved("t in [0, 1]\ny' = 2\ny(0) = 0\noutput t = 0.5");
  const rows = Papa.parse([...solutionCsv(plan, solutions)].join('').trim(), { dynamicTyping: true }).data;
  expect(rows).toEqual([
    ['t', 'y'],
    [0.5, expect.closeTo(1, 9)],
    [1, expect.closeTo(2, 9)],
  ]);
});

test('names stay text', async () => {
  expect(csvOf([['=1+1', '-u(0)', ' @a', 'a,"b"', -1]])).toBe(`"'=1+1","'-u(0)","' @a","a,""b""",-1\r\n`);
  const { solutions } = await solved(harmonic('x in [0, 1]', 'x'));
  expect(vtuOf(['"><θ&'], solutions[0].field, 0)).toContain('Name="&#34;&#62;&#60;&#952;&#38;"');
});
