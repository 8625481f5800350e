import type { Axis } from '../../chart/axis.js';
import type { Range } from '../../chart/range.js';

export type Point = readonly [x: number, y: number];
export type Segment = readonly [from: Point, to: Point];

/** A rectangle of the plane. */
export interface Region {
  readonly x: Range;
  readonly y: Range;
}

/** A region as it is shown: `width` by `height` pixels, in rows from the top. */
export interface Viewport extends Region {
  readonly width: number;
  readonly height: number;
}

/** One quantity over a part of the plane. This is all that maps and profiles know of a field. */
export interface Sheet {
  /** The axes of the bounding box. */
  readonly x: Axis;
  readonly y: Axis;
  /** Where a profile lies until the user moves it. */
  readonly firstLine: Segment;
  /** NaN outside the domain. */
  valueAt(point: Point): number;
  /** The values at the centres of the pixels, NaN outside the domain. */
  rasterise(viewport: Viewport, out: Float64Array): void;
  /** A point in the problem's own variables. */
  coordinatesOf(point: Point): readonly (readonly [name: string, value: number])[];
  /** Where along a segment, from 0 to 1, the quantity may bend. A jump is listed twice in a row. */
  knotsOn(segment: Segment): number[];
  /** Adds the lines of the mesh to a path, in pixels. Returns whether some were too close to be drawn. */
  readonly traceMesh: (path: CanvasPath, viewport: Viewport) => boolean;
}

export const between = ([from, to]: Range, share: number): number => (share === 1 ? to : from + share * (to - from));

export const shareIn = ([from, to]: Range, value: number): number => (value - from) / (to - from);

export const clamp = (value: number, [low, high]: Range): number => Math.max(low, Math.min(high, value));

export const pointAlong = ([from, to]: Segment, share: number): Point => [
  between([from[0], to[0]], share),
  between([from[1], to[1]], share),
];

export const toPixels = ({ x, y, width, height }: Viewport, point: Point): Point => [
  width * shareIn(x, point[0]),
  height * (1 - shareIn(y, point[1])),
];

export const fromPixels = ({ x, y, width, height }: Viewport, pixel: Point): Point => [
  between(x, pixel[0] / width),
  between(y, 1 - pixel[1] / height),
];

/** The centres of `count` equal parts of a range. */
export const centresOf = (range: Range, count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, i) => between(range, (i + 0.5) / count));

/** Width over height. */
export const aspectOf = ({ x, y }: Region): number => (x[1] - x[0]) / (y[1] - y[0]);

/** A domain wider than this for its height is best shown across the page. */
export const WIDE = 2.5;

/** A region more slender than this would be a mere strip, and is stretched to fill its plot. */
const EXTREME_ASPECT = 10.5;

export const isToScale = (region: Region): boolean => Math.max(aspectOf(region), 1 / aspectOf(region)) < EXTREME_ASPECT;

/** The largest picture of a region that fits the room. */
export function fit(region: Region, width: number, height: number): Viewport {
  const aspect = isToScale(region) ? aspectOf(region) : width / height;
  const across = Math.min(width, height * aspect);
  return { ...region, width: Math.max(2, Math.round(across)), height: Math.max(2, Math.round(across / aspect)) };
}
