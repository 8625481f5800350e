import { expect, test } from 'vitest';
import { reviewText } from '../../../run/review.js';
import { analyse } from '../../../problem/index.js';
import { withRegion } from './check.js';
import { rootMeshOf } from './index.js';

async function meshOf(text, cells) {
  const { problem } = await analyse(`${text}\nu = 0 on boundary`);
  return rootMeshOf(problem.region ? withRegion(problem, problem.region, undefined).problem : problem, cells);
}
const count = ({ cells, corners }) => cells.length / corners;

test('a box gets the cells asked for, with a line on each switch', async () => {
  const box = 'x in [0, 2]\ny in [0, 1]\nmesh 4, 3';
  const [plain, cut, switched] = await Promise.all([
    meshOf(`${box}\nlap(u) = 1`),
    meshOf(`${box}\nlap(u) = 1`, 'triangles'),
    meshOf(`${box}\nlap(u) = if(x < 0.3, 1, 0)`),
  ]);
  expect([plain, cut, switched].map(count)).toEqual([12, 24, 15]);
  expect(plain.boundary.filter(({ names }) => names.join() === 'top')).toHaveLength(4);
});

test('an L gets rectangles, and a disk triangles of the size asked for', async () => {
  const shape = await meshOf('domain rect(-1, -1, 1, 1) - rect(0, -1, 1, 0) as notch\nlap(u) = 1');
  expect([shape.corners, count(shape), shape.boundary.filter(({ names }) => names.includes('notch')).length]).toEqual([
    4, 12, 4,
  ]);
  const round = await meshOf('domain disk(0, 0, 1)\nlap(u) = 1\nmesh size 0.05');
  expect(count(round) / (Math.PI / ((Math.sqrt(3) / 4) * 0.05 ** 2))).toBeCloseTo(1, 0);
});

test.each([
  ['domain polygon((0,0), (1,1), (1,0), (0,1))\nu = 0 on boundary', /cross/],
  ['domain disk(0, 0, 1) - rect(-2, -2, 2, 2)\nu = 0 on boundary', /region is empty/],
  ['domain disk(0, 0, 1)\nu = 0 on left', /No part of the boundary is called left/],
  ['domain disk(0, 0, 1) - disk(5, 5, 1) as hole\nu = 0 on hole', /wholly inside or outside/],
  ['domain disk(0, 0, 1)\nu = 0 on boundary\nmesh size 1e-5', /limit/],
  ['domain mesh "none.msh"\nu = 0 on boundary', /"none.msh" was not found/],
  ['domain mesh "cut.msh"\nu = 0 on boundary', /"cut.msh" is cut off/],
])('%s is refused', async (text, words) => {
  const files = new Map([
    ['cut.msh', new TextEncoder().encode('$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0')],
  ]);
  const { review, job } = await reviewText(`${text}\nlap(u) = 1`, { files });
  expect([job, review.diagnostics.map(({ message }) => message)]).toEqual([undefined, [expect.stringMatching(words)]]);
});

test('a domain is drawn before there is an equation', async () => {
  const { review } = await reviewText('domain rect(0, 0, 2, 1) - disk(1, 0.5, 0.2) as hole');
  expect(new Set(review.boundary.flatMap(({ names }) => names))).toEqual(
    new Set(['left', 'right', 'bottom', 'top', 'hole']),
  );
});

test('a box is drawn when a side of it lacks a condition', async () => {
  const { review } = await reviewText('x in [0, 2]\ny in [0, 1]\nlap(u) = 1\nu = 0 on left, right, top\nmethod dg');
  expect(review.boundary).toHaveLength(4);
  expect(review.diagnostics[0].highlight.filter((_, i) => i % 2 === 1).every((y) => y === 0)).toBe(true);
});
