/** Formulas in a solution on a plane region: at points, and integrated over the region. */
import { pieceOf } from '../../engines/plane/core/sampling.js';
import type { PlaneField } from '../../field/field.js';
import { cellRule, JET, type Rule } from '../../numerics/basis/modal.js';
import {
  areaAt,
  isCurved,
  mapAt,
  partsOf,
  placeOf,
  toPhysical,
  within,
  type Split,
} from '../../numerics/forest/tiling.js';
import { restrict, restriction } from '../../numerics/forest/transfer.js';

/** One cell, or a part of one: by time derivative, a field of that single cell. */
export type Piece = readonly PlaneField[];

/** Which derivative of which unknown is wanted at each point: `derivative` counts as in a jet. */
export interface Wanted {
  readonly component: number;
  readonly derivative: number;
  readonly level: number;
  /** Past the second order: `derivative` is taken of this second derivative. */
  readonly inner?: number;
}

export interface Sample {
  /** For each point x, y and what is wanted. */
  readonly input: Float64Array;
  readonly weights: Float64Array;
}

const map = new Float64Array(12);
const jet = new Float64Array(JET);

export function cellOf(levels: readonly PlaneField[], cell: number): Piece {
  return levels.map(({ tiling, degrees, offsets, components, coefficients }) => ({
    kind: 'plane',
    tiling: pieceOf(tiling, cell, placeOf(tiling, cell)),
    degrees: degrees.subarray(cell, cell + 1),
    offsets: Int32Array.of(0, offsets[cell + 1] - offsets[cell]),
    components,
    coefficients: coefficients.subarray(components * offsets[cell], components * offsets[cell + 1]),
  }));
}

export function partsOfPiece(piece: Piece, split: Split): Piece[] {
  const [{ tiling, degrees, offsets, components }] = piece;
  return partsOf(tiling.corners, split).map((part) => {
    const own = pieceOf(tiling, 0, within(placeOf(tiling, 0), part));
    const matrix = restriction(tiling.corners, degrees[0], part);
    return piece.map((field) => {
      const coefficients = new Float64Array(field.coefficients.length);
      for (let c = 0; c < components; c++)
        restrict(matrix, offsets[1], field.coefficients, c * offsets[1], coefficients.subarray(c * offsets[1]));
      return { ...field, tiling: own, coefficients };
    });
  });
}

/** The coefficients of a second derivative's projection on the modes of a field's one cell. A straight cell loses nothing. */
function secondDerivative(field: PlaneField, derivative: number): Float64Array {
  const { tiling, degrees, offsets, components } = field;
  const [rule, n] = [cellRule(tiling.corners, degrees[0] + 1), offsets[1]];
  const [table, out] = [rule.table(degrees[0]), new Float64Array(components * n)];
  for (let component = 0; component < components; component++) {
    const { input } = sampleOn([field], rule, [{ component, derivative, level: 0 }]);
    for (let q = 0; q < rule.r.length; q++)
      for (let i = 0; i < n; i++) out[component * n + i] += rule.weights[q] * input[3 * q + 2] * table[q * JET * n + i];
  }
  return out;
}

/** What cannot be had, such as u_t in a steady problem, is NaN. */
export function sampleOn(piece: Piece, rule: Rule, wanted: readonly Wanted[]): Sample {
  const [{ tiling, degrees, offsets }] = piece;
  const [n, count, stride, table] = [offsets[1], rule.r.length, 2 + wanted.length, rule.table(degrees[0])];
  const [input, weights] = [new Float64Array(count * stride), new Float64Array(count)];
  const sources = wanted.map(({ level, inner }) => {
    const field = piece.at(level);
    return field && inner ? secondDerivative(field, inner) : field?.coefficients;
  });
  const highest = wanted.reduce((most, { derivative }) => Math.max(most, derivative), 0);
  const width = highest === 0 ? 1 : highest < 3 ? 3 : JET;
  for (let q = 0; q < count; q++) {
    mapAt(tiling, 0, rule.r[q], rule.s[q], map);
    input[q * stride] = map[0];
    input[q * stride + 1] = map[1];
    weights[q] = rule.weights[q] * areaAt(tiling.corners, map);
    for (let k = 0; k < wanted.length; k++) {
      const { component, derivative, level, inner } = wanted[k];
      if (
        k === 0 ||
        component !== wanted[k - 1].component ||
        level !== wanted[k - 1].level ||
        inner !== wanted[k - 1].inner
      ) {
        const coefficients = sources[k];
        jet.fill(coefficients ? 0 : NaN);
        for (let d = 0; coefficients && d < width; d++) {
          let sum = 0;
          for (let i = 0, row = (q * JET + d) * n; i < n; i++) sum += table[row + i] * coefficients[component * n + i];
          jet[d] = sum;
        }
        if (width > 1) toPhysical(map, jet, 0);
      }
      input[q * stride + 2 + k] = derivative < JET ? jet[derivative] : NaN;
    }
  }
  return { input, weights };
}

/** Pieces that may be split in one integral, besides one for each cell. */
const SPARE_SPLITS = 600;

/**
 * The sum of `integrals` over the region. Pieces are split until Gauss and Lobatto points agree on the first of them, to
 * `accuracy` of the whole: Gauss points alone never see a layer far thinner than a cell.
 */
export function integrated(
  levels: readonly PlaneField[],
  integrals: (piece: Piece, rule: Rule, rough: boolean) => readonly number[],
  accuracy: number,
): number[] {
  const { corners } = levels[0].tiling;
  const measured = (piece: Piece): { piece: Piece; sums: readonly number[]; gaps: number[]; gap: number } => {
    const count = piece[0].degrees[0] + (isCurved(piece[0].tiling, 0) ? 4 : 3);
    const sums = integrals(piece, cellRule(corners, count), false);
    const gaps = (corners === 4 ? [1, 2] : [3]).map((closed) => {
      const gap = Math.abs(integrals(piece, cellRule(corners, count, closed), true)[0] - sums[0]);
      return Number.isFinite(gap) ? gap : 0;
    });
    return { piece, sums, gaps, gap: Math.max(...gaps) };
  };
  let pieces = Array.from(levels[0].degrees, (_, cell) => measured(cellOf(levels, cell)));
  for (let round = 0, splits = SPARE_SPLITS + pieces.length; round < 24 && splits > 0; round++) {
    const allowed = accuracy * pieces.reduce((sum, { sums }) => sum + Math.abs(sums[0]), 0);
    const [gaps, worst] = pieces.reduce(([sum, most], { gap }) => [sum + gap, Math.max(most, gap)], [0, 0]);
    if (!(gaps > allowed)) break;
    pieces = pieces.flatMap((own) => {
      if (own.gap < worst / 8) return own;
      splits--;
      const [r, s = r] = own.gaps;
      return partsOfPiece(own.piece, r > 8 * s ? 1 : s > 8 * r ? 2 : 3).map(measured);
    });
  }
  return pieces[0].sums.map((_, k) => pieces.reduce((sum, { sums }) => sum + sums[k], 0));
}
