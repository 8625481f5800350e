import type { Tessellation } from '../../../field/plane-drawing.js';
import type { Viewport } from '../map/sheet.js';

/** In pixels. Cells share no points, and rounding must leave no crack between them. */
const OVERLAP = 1e-6;

/** Writes to the pixels whose centres a triangle covers the linear function through the values at its corners. */
export function fillTriangles(
  { points, triangles }: Tessellation,
  values: Float64Array,
  { x, y, width, height }: Viewport,
  out: Float64Array,
): void {
  const [left, top, perX, perY] = [x[0], y[1], width / (x[1] - x[0]), height / (y[1] - y[0])];
  for (let k = 0; k < triangles.length; k += 3) {
    // The corners from the top down, in pixels whose centres are whole numbers.
    let a = triangles[k];
    let b = triangles[k + 1];
    let c = triangles[k + 2];
    if (points[2 * a + 1] < points[2 * b + 1]) [a, b] = [b, a];
    if (points[2 * b + 1] < points[2 * c + 1]) [b, c] = [c, b];
    if (points[2 * a + 1] < points[2 * b + 1]) [a, b] = [b, a];
    const ay = (top - points[2 * a + 1]) * perY - 0.5;
    const by = (top - points[2 * b + 1]) * perY - 0.5;
    const cy = (top - points[2 * c + 1]) * perY - 0.5;
    const ax = (points[2 * a] - left) * perX - 0.5;
    const bx = (points[2 * b] - left) * perX - 0.5;
    const cx = (points[2 * c] - left) * perX - 0.5;
    const twiceArea = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    if (twiceArea === 0) continue;
    const across = ((values[b] - values[a]) * (cy - ay) - (values[c] - values[a]) * (by - ay)) / twiceArea;
    const down = ((values[c] - values[a]) * (bx - ax) - (values[b] - values[a]) * (cx - ax)) / twiceArea;
    const lastRow = Math.min(height - 1, Math.floor(cy + OVERLAP));
    for (let row = Math.max(0, Math.ceil(ay - OVERLAP)); row <= lastRow; row++) {
      const level = Math.max(ay, Math.min(cy, row));
      const long = ax + ((cx - ax) * (level - ay)) / (cy - ay);
      let short = bx;
      if (level < by) short = ax + ((bx - ax) * (level - ay)) / (by - ay);
      if (level > by) short = bx + ((cx - bx) * (level - by)) / (cy - by);
      const last = Math.min(width - 1, Math.floor(Math.max(long, short) + OVERLAP));
      const start = values[a] + down * (row - ay);
      for (let column = Math.max(0, Math.ceil(Math.min(long, short) - OVERLAP)); column <= last; column++) {
        out[row * width + column] = start + across * (column - ax);
      }
    }
  }
}

/** A curved edge is drawn as chords, which leave slits where a cell meets finer ones. Each takes its neighbour's value. */
export function closeSlits(out: Float64Array, width: number, isInside: (column: number, row: number) => boolean): void {
  for (let i = width; i < out.length - width; i++) {
    if (!Number.isNaN(out[i])) continue;
    const from = Number.isNaN(out[i - 1] + out[i + 1]) ? i - width : i - 1;
    if (!Number.isNaN(out[from] + out[2 * i - from]) && isInside(i % width, Math.floor(i / width))) out[i] = out[from];
  }
}
