import { memo, type ReactElement } from 'react';
import type { PlaneField } from '../../../field/field.js';
import { planeValueAt } from '../../../field/plane.js';
import type { StoredFrame } from '../../solver/recording.js';
import { centresOf, fromPixels, type Point, type Viewport } from '../map/sheet.js';
import { asPlane } from './cells.js';
import { ARROWS, usePlane } from './store.js';

/** Pixels from one arrow to the next. */
const SPACING = 26;
/** This share of the arrows is to scale. The rest are cut to full length, so that a singularity does not dwarf them all. */
const TO_SCALE = 0.9;
const SHORTEST = 2;

/** Undefined outside the domain, and where there is only rounding noise over the length `across`. */
type Vectors = (point: Point, across: number) => readonly number[] | undefined;

const slopesOf =
  (field: PlaneField, component: number, sign: number): Vectors =>
  (point, across) => {
    const found = planeValueAt(field, component, ...point);
    const isFlat = !found || Math.hypot(...found.gradient) * across <= 1e-11 * Math.abs(found.value);
    return isFlat ? undefined : found.gradient.map((slope) => sign * slope);
  };

const pairIn =
  (field: PlaneField, first: number): Vectors =>
  (point) => {
    const pair = [first, first + 1].map((component) => planeValueAt(field, component, ...point)?.value ?? NaN);
    return Math.hypot(...pair) > 0 ? pair : undefined;
  };

/** A plot has no flux, and a frame that has a flow does not say what its flux is. */
const hasFlux = ({ solution, flow }: StoredFrame): boolean => !solution && !flow;

/** The arrows that were chosen, as far as this frame has them. */
export function useArrows(frame: StoredFrame): number {
  const chosen = usePlane(({ arrows }) => arrows ?? ARROWS.flow);
  return (chosen === ARROWS.flow && !frame.flow) || (chosen === ARROWS.flux && !hasFlux(frame)) ? ARROWS.none : chosen;
}

/** A frame leaves out a flux that is a constant times −∇u. */
export function vectorsOf(arrows: number, { field, flux, flow }: StoredFrame, unknown: number): Vectors | undefined {
  if (arrows === ARROWS.flow) return flow && pairIn(asPlane(flow), 0);
  if (arrows === ARROWS.flux) return flux ? pairIn(asPlane(flux), 2 * unknown) : slopesOf(asPlane(field), unknown, -1);
  return arrows === ARROWS.gradient ? slopesOf(asPlane(field), unknown, 1) : undefined;
}

interface ArrowsProps {
  readonly vectorAt: Vectors;
  readonly viewport: Viewport;
}

export const Arrows = memo(function Arrows({ vectorAt, viewport }: ArrowsProps): ReactElement {
  const { x, y, width, height } = viewport;
  const [columns, rows] = [width, height].map((size) => [...centresOf([0, size], Math.ceil(size / SPACING))]);
  const arrows = rows.flatMap((row) =>
    columns.flatMap((column) => {
      const vector = vectorAt(fromPixels(viewport, [column, row]), Math.max(x[1] - x[0], y[1] - y[0]));
      if (!vector) return [];
      const angle = Math.atan2((-vector[1] * height) / (y[1] - y[0]), (vector[0] * width) / (x[1] - x[0]));
      return [{ column, row, angle, size: Math.hypot(...vector) }];
    }),
  );
  const full = arrows.map(({ size }) => size).toSorted((a, b) => a - b)[Math.floor(TO_SCALE * arrows.length)];
  const strokes = arrows.map(({ column, row, angle, size }) => {
    const length = 0.8 * SPACING * Math.min(1, size / full);
    if (length < SHORTEST) return '';
    const head = Math.min(5, length / 2);
    const at = (along: number, aside: number): string =>
      [
        column + along * Math.cos(angle) - aside * Math.sin(angle),
        row + along * Math.sin(angle) + aside * Math.cos(angle),
      ]
        .map((pixel) => pixel.toFixed(1))
        .join(' ');
    const [tip, barb] = [at(length / 2, 0), length / 2 - head];
    return `M${at(-length / 2, 0)}L${tip}M${at(barb, head / 2)}L${tip}L${at(barb, -head / 2)}`;
  });
  const path = strokes.join('');
  return (
    <svg className="arrows" aria-hidden="true">
      <path d={path} />
      <path d={path} />
    </svg>
  );
});

export function ArrowChoice({ name, frame }: { name: string; frame: StoredFrame }): ReactElement {
  const arrows = useArrows(frame);
  return (
    <label className="muted">
      Arrows{' '}
      <select value={arrows} onChange={({ target }) => usePlane.setState({ arrows: Number(target.value) })}>
        <option value={ARROWS.none}>none</option>
        <option value={ARROWS.gradient}>{frame.solution ? 'gradient' : `gradient, ∇${name}`}</option>
        {hasFlux(frame) && <option value={ARROWS.flux}>{frame.flux ? `flux of ${name}` : `flux, −∇${name}`}</option>}
        {frame.flow && <option value={ARROWS.flow}>flow</option>}
      </select>
    </label>
  );
}
