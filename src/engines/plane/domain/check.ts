/** Reads a problem's region, and finds what is wrong with it. */
import { closest, error, LIMITS, type Diagnostic } from '../../../language/index.js';
import { BadMesh, gmshMesh } from '../../../numerics/region/gmsh.js';
import { areaOf, boundsOf, SIDE_NAMES, type Outline } from '../../../numerics/region/outline.js';
import { alongEdge, type RootMesh } from '../../../numerics/region/root-mesh.js';
import type { Files, Problem, Region } from '../../../problem/problem.js';
import { listed } from '../../options.js';
import { cellSize } from './index.js';
import { attach, surveyOf } from './survey.js';

/** A stretch of the boundary, to draw: x and y of each point in turn. */
export interface BoundaryStroke {
  readonly names: readonly string[];
  readonly points: readonly number[];
}

// A slider solves the same file many times.
const parsed = new WeakMap<Uint8Array, RootMesh>();

function attachFile(region: Extract<Region, { kind: 'file' }>, files: Files | undefined): string | undefined {
  let bytes: Uint8Array | undefined;
  try {
    bytes = files?.get(region.file);
  } catch (thrown) {
    return thrown instanceof Error ? thrown.message : 'cannot be read';
  }
  if (!bytes)
    return 'was not found. On the page, drop it onto the editor; on the command line, put it beside the problem';
  if (bytes.length > LIMITS.meshFileBytes)
    return `is past the limit of ${LIMITS.meshFileBytes / 2 ** 20} MB. Use a coarser mesh, which the solver refines as needed`;
  try {
    const mesh = parsed.get(bytes) ?? gmshMesh(bytes);
    parsed.set(bytes, mesh);
    attach(region, mesh);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof BadMesh) return thrown.message;
    throw thrown;
  }
}

function unknownNames({ conditions }: Problem, region: Region, { edges }: Outline): Diagnostic[] {
  const known = [...new Set(edges.flatMap(({ names }) => names))];
  const offer = known.length > 0 ? `Its parts are ${listed(known.slice(0, 30), 'and')}` : 'It has no named parts';
  const faults = conditions.flatMap(({ part, place }) => {
    const name =
      part.kind === 'named'
        ? part.name
        : part.kind === 'face'
          ? SIDE_NAMES[part.axis === 0 ? 0 : 1][part.side]
          : undefined;
    if (name === undefined || known.includes(name)) return [];
    const near = closest(name, known);
    const hidden =
      region.kind === 'shapes' && region.shapes.some((shape) => shape.name === name)
        ? ' That shape lies wholly inside or outside the region.'
        : '';
    return [
      error(
        place,
        `No part of the boundary is called ${name}.${hidden}${near ? ` Did you mean ${near}?` : ''} ${offer}; "on boundary where ..." picks any other stretch.`,
      ),
    ];
  });
  return [...new Map(faults.map((fault) => [`${fault.line} ${fault.message}`, fault])).values()];
}

function meshFaults(problem: Problem, region: Region, outline: Outline): Diagnostic[] {
  const { mesh, meshSize } = problem.steering;
  const place = (meshSize ?? mesh.find((request) => request))?.place;
  if (!place) return [];
  if (region.kind === 'file') return [error(place, 'The mesh file is itself the first mesh. Remove this line.')];
  if (mesh.some((request) => request && request.form !== 'count'))
    return [error(place, 'Listed mesh points are for a box. For a domain, write "mesh size 0.1".')];
  const area = areaOf(outline);
  const tooMany = (8 * area) / cellSize(problem, area) ** 2 > LIMITS.meshUnknowns;
  return tooMany
    ? [error(place, `This mesh is past the limit of ${LIMITS.meshUnknowns} unknowns. Use larger cells.`)]
    : [];
}

function strokesOf({ points, edges }: Outline): BoundaryStroke[] {
  return edges.map(({ from, to, curve, names }) => {
    const parts = curve ? 6 : 1;
    return {
      names,
      points: Array.from({ length: parts + 1 }, (_, k) => alongEdge(points[from], points[to], curve, k / parts)).flat(),
    };
  });
}

/** The boundary, unless the region is empty or its file cannot be read. */
export function readRegion(
  region: Region,
  files: Files | undefined,
): { faults: Diagnostic[]; boundary?: BoundaryStroke[] } {
  const unreadable = region.kind === 'file' ? attachFile(region, files) : undefined;
  if (region.kind === 'file' && unreadable)
    return { faults: [error(region.place, `The mesh file "${region.file}" ${unreadable}.`)] };
  const { outline } = surveyOf(region);
  if (outline.edges.length === 0) {
    return {
      faults: [
        error(
          region.place,
          'The region is empty: the shapes that are cut away cover all of it. They are joined and cut from left to right; check their order and sizes.',
        ),
      ],
    };
  }
  return { faults: [], boundary: strokesOf(outline) };
}

/** The problem with its variables spanning the region's true bounding box. It is absent when there is a fault. */
export function withRegion(
  problem: Problem,
  region: Region,
  files: Files | undefined,
): { problem?: Problem; faults: Diagnostic[]; boundary?: BoundaryStroke[] } {
  const read = readRegion(region, files);
  if (!read.boundary) return read;
  const { outline } = surveyOf(region);
  const { from, to } = boundsOf(outline.edges.map((edge) => outline.points[edge.from]));
  const bounded = {
    ...problem,
    space: problem.space.map((variable, axis) => ({ ...variable, from: from[axis], to: to[axis] })),
  };
  const faults = [...unknownNames(bounded, region, outline), ...meshFaults(bounded, region, outline)];
  return { problem: faults.length === 0 ? bounded : undefined, faults, boundary: read.boundary };
}
