/** Contours of a picture's values by marching squares, so that they serve a field of any kind. */

export interface Levels {
  /** The levels are from + k · step for k = 1, …, count. */
  readonly from: number;
  readonly step: number;
  readonly count: number;
}

type Pen = Pick<CanvasPath, 'moveTo' | 'lineTo'>;

/** Squares of this many pixels are fine enough for the eye. */
const STRIDE = 2;
const CORNER_X = [0, 1, 1, 0, 0];
const CORNER_Y = [0, 0, 1, 1, 0];

/** Adds the contours to a path, in pixels. Squares with a corner outside the domain have none. */
export function traceContours(pen: Pen, values: Float64Array, width: number, { from, step, count }: Levels): void {
  const height = values.length / width;
  const corners = new Float64Array(5);
  for (let top = 0; top + 1 < height; top += STRIDE) {
    const tall = Math.min(STRIDE, height - 1 - top);
    for (let left = 0; left + 1 < width; left += STRIDE) {
      const wide = Math.min(STRIDE, width - 1 - left);
      for (let k = 0; k < 5; k++) {
        corners[k] = (values[(top + CORNER_Y[k] * tall) * width + left + CORNER_X[k] * wide] - from) / step;
      }
      const lowest = Math.max(1, Math.floor(Math.min(corners[0], corners[1], corners[2], corners[3])) + 1);
      const highest = Math.min(count, Math.max(corners[0], corners[1], corners[2], corners[3]));
      for (let level = lowest; level <= highest; level++) {
        let penDown = false;
        for (let k = 0; k < 4; k++) {
          if (corners[k] < level === corners[k + 1] < level) continue;
          const share = (level - corners[k]) / (corners[k + 1] - corners[k]);
          const x = left + 0.5 + wide * (CORNER_X[k] + share * (CORNER_X[k + 1] - CORNER_X[k]));
          const y = top + 0.5 + tall * (CORNER_Y[k] + share * (CORNER_Y[k + 1] - CORNER_Y[k]));
          if (penDown) pen.lineTo(x, y);
          else pen.moveTo(x, y);
          penDown = !penDown;
        }
      }
    }
  }
}
