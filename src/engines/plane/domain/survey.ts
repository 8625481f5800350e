import { outlineOf, type Outline } from '../../../numerics/region/outline.js';
import type { Point, RootMesh } from '../../../numerics/region/root-mesh.js';
import type { Region } from '../../../problem/problem.js';

/** A region's boundary, and its mesh if it came with one. */
export interface Survey {
  readonly outline: Outline;
  readonly mesh?: RootMesh;
}

const surveys = new WeakMap<Region, Survey>();

/** Notes the mesh that a region's file holds. */
export function attach(region: Region, mesh: RootMesh): void {
  const points = Array.from({ length: mesh.points.length / 2 }, (_, i): Point => [
    mesh.points[2 * i],
    mesh.points[2 * i + 1],
  ]);
  surveys.set(region, { mesh, outline: { points, edges: mesh.boundary } });
}

export function surveyOf(region: Region): Survey {
  let survey = surveys.get(region);
  if (!survey)
    surveys.set(
      region,
      (survey = { outline: region.kind === 'shapes' ? outlineOf(region.shapes) : { points: [], edges: [] } }),
    );
  return survey;
}
