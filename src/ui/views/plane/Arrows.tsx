import { memo, type ReactElement } from 'react';
import type { PlaneField } from '../../../field/field.js';
import { planeValueAt } from '../../../field/plane.js';
import { centresOf, fromPixels, type Viewport } from '../map/sheet.js';
import { usePlane } from './store.js';

/** Pixels from one arrow to the next. */
const SPACING = 26;
/** This share of the arrows is to scale. The rest are cut to full length, so that a singularity does not dwarf them all. */
const TO_SCALE = 0.9;
const SHORTEST = 2;

interface ArrowsProps {
  readonly field: PlaneField;
  readonly component: number;
  readonly sign: number;
  readonly viewport: Viewport;
}

export const Arrows = memo(function Arrows({ field, component, sign, viewport }: ArrowsProps): ReactElement {
  const { x, y, width, height } = viewport;
  const [columns, rows] = [width, height].map((size) => [...centresOf([0, size], Math.ceil(size / SPACING))]);
  const arrows = rows.flatMap((row) =>
    columns.flatMap((column) => {
      const found = planeValueAt(field, component, ...fromPixels(viewport, [column, row]));
      if (!found) return [];
      const [ux, uy] = found.gradient;
      const angle = Math.atan2((-sign * uy * height) / (y[1] - y[0]), (sign * ux * width) / (x[1] - x[0]));
      // The gradient of a constant is rounding noise.
      const size = Math.hypot(ux, uy);
      return size * Math.max(x[1] - x[0], y[1] - y[0]) > 1e-11 * Math.abs(found.value)
        ? [{ column, row, angle, size }]
        : [];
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

export function ArrowChoice({ name }: { name: string }): ReactElement {
  const arrows = usePlane((state) => state.arrows);
  return (
    <label className="muted">
      Arrows{' '}
      <select value={arrows} onChange={({ target }) => usePlane.setState({ arrows: Number(target.value) })}>
        <option value={0}>none</option>
        <option value={1}>gradient, ∇{name}</option>
        <option value={-1}>flux, −∇{name}</option>
      </select>
    </label>
  );
}
