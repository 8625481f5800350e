import type { GridField } from '../../../field/field.js';
import { extentOf } from '../../chart/range.js';
import { between, centresOf, toPixels, type Point, type Region, type Sheet, type Viewport } from '../map/sheet.js';
import { multiplesIn } from '../map/ticks.js';
import { CLOSEST_LINES, spaced, valueOn } from './flat.js';
import { bilinear, endsOf, meshOf, placeIn, resampled } from './nodes.js';

const TURN = 2 * Math.PI;
/** A piecewise polynomial is painted from this many intervals a variable. */
const FINE = 512;

const exactZero = (value: number): number => (Math.abs(value) < 1e-15 ? 0 : value);

export const fromPolar = (r: number, theta: number): Point => [
  r * exactZero(Math.cos(theta)),
  r * exactZero(Math.sin(theta)),
];

/** The angle is taken in the turn that begins at `start`. */
function toPolar(x: number, y: number, start: number): Point {
  const turns = (Math.atan2(y, x) - start) / TURN;
  return x === 0 && y === 0 ? [0, start] : [Math.hypot(x, y), start + TURN * (turns - Math.floor(turns + 1e-14))];
}

/** The bounding box of a disk, an annulus or a sector of either. */
export function polarBounds({ axes }: GridField): Region {
  const [radii, angles] = axes.map(endsOf);
  const extremes = [...angles, ...multiplesIn([angles[0], Math.min(angles[1], angles[0] + TURN)], TURN / 4)];
  const points = radii.flatMap((r) => extremes.map((theta) => fromPolar(r, theta)));
  return { x: extentOf(points.map(([x]) => x)), y: extentOf(points.map(([, y]) => y)) };
}

let lastPlaces: { readonly key: string; readonly places: Float64Array } | undefined;

/** The places in r and theta of every pixel. They are dear to find, and the same for frame after frame. */
function pixelPlaces([radii, angles]: GridField['axes'], viewport: Viewport): Float64Array {
  const key = JSON.stringify([viewport, radii.join(), angles.join()]);
  if (lastPlaces?.key === key) return lastPlaces.places;
  const places = new Float64Array(2 * viewport.width * viewport.height);
  const columns = centresOf(viewport.x, viewport.width);
  let to = 0;
  for (const y of centresOf(viewport.y, viewport.height).toReversed()) {
    for (const x of columns) {
      const polar = toPolar(x, y, angles[0]);
      places[to++] = placeIn(radii, polar[0]);
      places[to++] = placeIn(angles, polar[1]);
    }
  }
  lastPlaces = { key, places };
  return places;
}

/** A field of one component in r and theta, on the plane. */
export function polarSheet(field: GridField, names: readonly string[], smooth: boolean): Sheet {
  const [[inner, outer], [start, end]] = field.axes.map(endsOf);
  const bounds = polarBounds(field);
  const middle = between([start, end], 0.5);
  const whole = end - start > 0.999 * TURN;
  return {
    x: { title: 'x', range: bounds.x },
    y: { title: 'y', range: bounds.y },
    firstLine: whole
      ? [fromPolar(-outer, 0), fromPolar(outer, 0)]
      : [fromPolar(inner, middle), fromPolar(outer, middle)],
    valueAt: ([x, y]) => valueOn(field, toPolar(x, y, start), smooth),
    coordinatesOf: ([x, y]) => toPolar(x, y, start).map((value, k) => [names[k], value]),

    rasterise(viewport, out) {
      const { axes, values } = field.breaks ? resampled(field, FINE) : field;
      const places = pixelPlaces(axes, viewport);
      const row = axes[0].length;
      for (let i = 0; i < out.length; i++) out[i] = bilinear(values, row, places[2 * i], places[2 * i + 1]);
    },

    /** Where the segment meets the circles: the roots s of |from + s (to − from)|² = r². */
    knotsOn([from, to]) {
      const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
      const squared = dx * dx + dy * dy;
      const nearest = -(from[0] * dx + from[1] * dy) / squared;
      const miss = (from[0] * dy - from[1] * dx) ** 2 / squared;
      const halves = [...field.axes[0]].filter((r) => r * r >= miss).map((r) => Math.sqrt((r * r - miss) / squared));
      return [-1, 1].flatMap((side) => halves.map((half) => nearest + side * half));
    },

    traceMesh(path, viewport) {
      const [radii, angles] = meshOf(field);
      const [left, top] = toPixels(viewport, [0, 0]);
      const { x, y, width, height } = viewport;
      const [across, up] = [width / (x[1] - x[0]), height / (y[1] - y[0])];
      const gap = CLOSEST_LINES / Math.max(across, up);
      const [circles, crowdedOut] = spaced(radii, gap);
      const [spokes, crowdedRound] = spaced(angles, (2 * gap) / outer);
      for (const r of circles) {
        path.moveTo(...toPixels(viewport, fromPolar(r, start)));
        path.ellipse(left, top, r * across, r * up, 0, -start, -end, true);
      }
      for (const theta of spokes) {
        path.moveTo(...toPixels(viewport, fromPolar(inner, theta)));
        path.lineTo(...toPixels(viewport, fromPolar(outer, theta)));
      }
      return crowdedOut || crowdedRound;
    },
  };
}
