import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BadMesh, gmshMesh } from './gmsh.js';
import { areaOf, gap, outlineOf } from './outline.js';
import { LEAST_ANGLE, triangulate } from './triangulate.js';

const rect = (x0, y0, x1, y1, more = {}) => ({
  kind: 'polygon',
  cut: false,
  corners: [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ],
  ...more,
});
const disk = (x, y, radius, more = {}) => ({ kind: 'disk', cut: false, centre: [x, y], radius, ...more });
const cut = { cut: true };

/** The area of the straight triangles, that of the chords' polygon, the true area, and the least angle. */
function measure({ points: flat, cells, boundary }) {
  const points = Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);
  const triangles = Array.from({ length: cells.length / 3 }, (_, t) =>
    [...cells.subarray(3 * t, 3 * t + 3)].map((corner) => points[corner]),
  );
  const areas = triangles.map(([a, b, c]) => ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2);
  const angles = triangles.map((corners, t) => {
    const [, middle, longest] = corners.map((corner, k) => gap(corner, corners[(k + 1) % 3])).toSorted((a, b) => a - b);
    return Math.asin((2 * areas[t]) / (middle * longest));
  });
  const chords = areaOf({ points, edges: boundary.map((edge) => ({ ...edge, curve: undefined })) });
  expect(areas.reduce((sum, area) => sum + area) / chords).toBeCloseTo(1, 10);
  return { area: areaOf({ points, edges: boundary }), angle: Math.min(...angles), count: triangles.length };
}

test.each([
  ['two squares that share a side', [rect(0, 0, 1, 1), rect(1, 0, 2, 1)], 2],
  ['an L', [rect(-1, -1, 1, 1), rect(0, -1, 1, 0, cut)], 3],
  ['a square less a quarter disk', [rect(0, 0, 1, 1), disk(0, 0, 0.5, cut)], 1 - Math.PI / 16],
  ['a stadium', [rect(0, -1, 3, 1), disk(0, 0, 1), disk(3, 0, 1)], 6 + Math.PI],
  ['a thin ring', [disk(0, 0, 1), disk(0, 0, 0.99, cut)], Math.PI * (1 - 0.99 ** 2)],
  ['a crescent', [disk(0, 0, 1), disk(1, 0, 1, cut)], Math.PI / 3 + Math.sqrt(3) / 2],
  ['a hole that touches the sides', [rect(-1, -1, 1, 1), disk(0, 0, 1, cut)], 4 - Math.PI],
  ['an island in a hole', [disk(0, 0, 3), disk(0, 0, 2, cut), rect(0, 0, 1, 1)], 5 * Math.PI + 1],
  [
    'a tiny hole far from the origin',
    [rect(1e3, 1e3, 1001, 1001), disk(1000.5, 1000.5, 1e-4, cut)],
    1 - Math.PI * 1e-8,
  ],
  [
    'a wedge of 2 degrees',
    [
      {
        kind: 'polygon',
        cut: false,
        corners: [
          [0, 0],
          [1, 0],
          [0.7, 0.025],
        ],
      },
    ],
    0.0125,
  ],
])('%s is meshed with its true area', (_, figures, area) => {
  const { area: meshed, angle, count } = measure(triangulate(outlineOf(figures), 0.3, 1e5));
  expect(meshed / area).toBeCloseTo(1, 9);
  expect(angle).toBeGreaterThan(0);
  expect(count).toBeLessThan(3000);
});

test('random polygons with holes get their area and the angle bound', () => {
  const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);
  const radii = fc.array(between(0.8, 1.2), { minLength: 5, maxLength: 10 });
  fc.assert(
    fc.property(
      radii,
      between(0.01, 0.2),
      between(0.01, 0.2),
      between(0.08, 1),
      fc.integer({ min: -9, max: 9 }),
      (reaches, radius, side, size, power) => {
        const unit = 10 ** power;
        const turn = (2 * Math.PI) / reaches.length;
        const corners = reaches.map((reach, k) => [
          unit * reach * Math.cos(k * turn),
          unit * reach * Math.sin(k * turn),
        ]);
        const figures = [
          { kind: 'polygon', cut: false, corners },
          disk(-0.25 * unit, 0, radius * unit, cut),
          rect(0, 0, side * unit, 0.3 * unit, cut),
        ];
        const whole = reaches.reduce(
          (sum, reach, k) => sum + (reach * reaches[(k + 1) % reaches.length] * Math.sin(turn)) / 2,
          0,
        );
        const { area, angle } = measure(triangulate(outlineOf(figures), size * unit, 1e5));
        expect(area / unit ** 2).toBeCloseTo(whole - Math.PI * radius ** 2 - 0.3 * side, 9);
        expect(angle).toBeGreaterThan(LEAST_ANGLE - 1e-9);
      },
    ),
    { seed: 6, numRuns: 60 },
  );
});

test('parts keep their names, and sides of the true bounding box get theirs', () => {
  const { edges } = outlineOf([disk(0, 0, 1, { name: 'rim' }), rect(-2, -2, 2, 0, { cut: true, name: 'floor' })]);
  expect(new Set(edges.map(({ names, curve }) => `${names.join()} ${curve?.kind}`))).toEqual(
    new Set(['rim arc', 'floor,bottom undefined']),
  );
});

const file = (name) => readFileSync(join(import.meta.dirname, '../../run/cases/plane-meshes', `channel-${name}.msh`));
const FILES = ['22', '41', 'binary', 'quads', 'order-2'];

test.each(FILES)('the Gmsh file %s is read with its names', (name) => {
  const mesh = gmshMesh(file(name));
  expect(mesh.boundary.every(({ names }) => ['inlet', 'outlet', 'walls', 'pipe'].includes(names[0]))).toBe(true);
  expect(mesh.boundary.some(({ curve }) => curve)).toBe(name === 'order-2');
  expect(measure(mesh).area / measure(gmshMesh(file('41'))).area).toBeCloseTo(1, 2);
});

test('a file that is cut off or damaged anywhere is read or refused, and nothing else', () => {
  fc.assert(
    fc.property(fc.constantFrom(...FILES), fc.nat(), fc.nat(255), (name, at, byte) => {
      const bytes = Uint8Array.from(file(name));
      expect(() => gmshMesh(bytes.subarray(0, at % (bytes.length - 2)))).toThrow(BadMesh);
      bytes[at % bytes.length] = byte;
      try {
        gmshMesh(bytes);
      } catch (thrown) {
        expect(thrown).toBeInstanceOf(BadMesh);
      }
    }),
    { seed: 41, numRuns: 150 },
  );
});

test.each([
  [
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n1\n1 0 0 0\n$EndNodes\n$Elements\n1\n1 4 0 1 1 1 1\n$EndElements\n',
    /3D/,
  ],
  ['$MeshFormat\n4 0 8\n$EndMeshFormat\n', /format 4\. Save it as version 4\.1 or 2\.2/],
  ['Point(1) = {0, 0, 0};', /not a Gmsh mesh/],
])('a wrong kind of file is named as such', (text, words) => {
  expect(() => gmshMesh(new TextEncoder().encode(text))).toThrow(words);
});
