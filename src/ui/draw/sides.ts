import { facesOf, type Side } from '../../language/drawing/conditions.js';
import { sidesOf, type ShapeSide } from '../../language/drawing/shapes.js';
import { clamp, pointAlong, type Point } from '../views/map/sheet.js';
import type { Path, Scene } from './scene.js';

/** A side, and the pieces of the picture that show it. */
export interface DrawnSide extends Side, Pick<ShapeSide, 'naming'> {
  readonly paths: readonly Path[];
}

const MOST_SIDES = 200;

export function distanceTo(path: Path, [x, y]: Point): number {
  return path.slice(1).reduce((least, to, k) => {
    const from = path[k];
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const foot = pointAlong(
      [from, to],
      clamp(((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy) || 0, [0, 1]),
    );
    return Math.min(least, Math.hypot(x - foot[0], y - foot[1]));
  }, Infinity);
}

/** Those of a domain's shapes that are on its boundary. Each piece of that goes to the side that it lies nearest to. */
function shapeSides({ script, shapes, paths, boundary }: Scene): DrawnSide[] {
  const sides = sidesOf(script, shapes).slice(0, MOST_SIDES);
  const pieces = new Map(sides.map(({ selector }) => [selector, [] as Path[]]));
  for (const path of boundary ? paths : []) {
    const middle = path.length > 2 ? path[path.length >> 1] : pointAlong([path[0], path[1]], 0.5);
    const gaps = sides.map((side) => distanceTo(side.path, middle));
    pieces.get(sides[gaps.indexOf(Math.min(...gaps))].selector)?.push(path);
  }
  return sides
    .filter(({ selector }, k) => sides.findIndex((other) => other.selector === selector) === k)
    .map((side) => ({ ...side, paths: boundary ? pieces.get(side.selector)! : [side.path] }))
    .filter((side) => side.paths.length > 0);
}

export function drawnSides(scene: Scene): DrawnSide[] {
  const { script, shapes, paths, boundary = [] } = scene;
  if (script.space.length > 0) return facesOf(script).map((side, k) => ({ ...side, paths: paths.slice(k, k + 1) }));
  if (shapes.length > 0) return shapeSides(scene);
  const names = [...new Set(boundary.flatMap((stroke) => stroke.names))].slice(0, MOST_SIDES);
  return names.map((name) => ({
    label: name,
    selector: `on ${name}`,
    names: [name],
    paths: paths.filter((_, k) => boundary[k].names.includes(name)),
  }));
}
