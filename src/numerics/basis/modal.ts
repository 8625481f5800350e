/**
 * Modal bases on the unit square (Legendre, Q_p) and the unit triangle (Dubiner, P_p), each mode with mean square 1. Modes
 * are ordered by degree, so that a lower degree is a truncation.
 */
import { remembered } from '../remembered.js';
import { gauss, type Quadrature } from './gauss.js';
import { legendreLobatto } from './lobatto.js';

export type Corners = 3 | 4;

/** A jet is a value and its derivatives, in the order 1, r, s, rr, rs, ss. */
export const JET = 6;
export const TOP_DEGREE = 14;

export const modeCount = (corners: Corners, degree: number): number =>
  corners === 4 ? (degree + 1) ** 2 : ((degree + 1) * (degree + 2)) / 2;

/** The two indices of each mode in turn. */
export const modeIndices = remembered((corners: number): Uint8Array => {
  const pairs: number[] = [];
  for (let degree = 0; degree <= TOP_DEGREE; degree++) {
    for (let k = 0; k <= degree; k++) {
      if (corners === 3) pairs.push(degree - k, k);
      else if (k < degree) pairs.push(degree, k, k, degree);
      else pairs.push(k, k);
    }
  }
  return Uint8Array.from(pairs);
});

const WIDTH = TOP_DEGREE + 1;
const first = new Float64Array(JET * WIDTH);
const second = new Float64Array(3 * WIDTH * WIDTH);

/** The Jacobi polynomials P_j^(α,0)(2s − 1) with two derivatives each, from `second[at]` on. */
function jacobi(alpha: number, degree: number, s: number, at: number): void {
  second[at] = 1;
  second[at + 1] = second[at + 2] = 0;
  for (let j = 0; j < degree; j++, at += 3) {
    const m = 2 * j + alpha;
    const scale = 2 * (j + 1) * (j + alpha + 1);
    const slope = ((m + 1) * (m + 2)) / scale;
    const line = slope * (2 * s - 1) + (alpha === 0 ? 0 : ((m + 1) * alpha * alpha) / (scale * m));
    const back = j === 0 ? 0 : (2 * j * (j + alpha) * (m + 2)) / (scale * m);
    const earlier = j === 0 ? at : at - 3;
    second[at + 3] = line * second[at] - back * second[earlier];
    second[at + 4] = line * second[at + 1] + 2 * slope * second[at] - back * second[earlier + 1];
    second[at + 5] = line * second[at + 2] + 4 * slope * second[at + 1] - back * second[earlier + 2];
  }
}

/** The jets of b^i P_i(a / b), where b = 1 − tilt · s and a = 2r − b: polynomials even where b = 0. */
function scaledLegendre(degree: number, r: number, s: number, tilt: number): void {
  const b = 1 - tilt * s;
  const a = 2 * r - b;
  const q = first.fill(0, 0, JET);
  q[0] = 1;
  for (let i = 0, k = 0; i < degree; i++, k += JET) {
    const up = (2 * i + 1) / (i + 1);
    const back = i / (i + 1);
    const e = i === 0 ? k : k - JET;
    const c = back * b * b;
    const cs = -2 * back * b * tilt;
    q[k + 6] = up * a * q[k] - c * q[e];
    q[k + 7] = up * (a * q[k + 1] + 2 * q[k]) - c * q[e + 1];
    q[k + 8] = up * (a * q[k + 2] + tilt * q[k]) - c * q[e + 2] - cs * q[e];
    q[k + 9] = up * (a * q[k + 3] + 4 * q[k + 1]) - c * q[e + 3];
    q[k + 10] = up * (a * q[k + 4] + 2 * q[k + 2] + tilt * q[k + 1]) - c * q[e + 4] - cs * q[e + 1];
    q[k + 11] = up * (a * q[k + 5] + 2 * tilt * q[k + 2]) - c * q[e + 5] - 2 * cs * q[e + 2] - 2 * back * tilt * q[e];
  }
}

/** Writes derivative d of mode i at (r, s) to out[at + d · modes + i]. */
export function modesAt(corners: Corners, degree: number, r: number, s: number, out: Float64Array, at = 0): void {
  const n = modeCount(corners, degree);
  const indices = modeIndices(corners);
  const tilt = 4 - corners;
  scaledLegendre(degree, r, s, tilt);
  for (let i = 0; i <= tilt * degree; i++) jacobi(tilt * (2 * i + 1), degree - i, s, 3 * WIDTH * i);
  for (let mode = 0; mode < n; mode++, at++) {
    const i = indices[2 * mode];
    const j = indices[2 * mode + 1];
    const scale = Math.sqrt((2 * i + 1) * (tilt ? i + j + 1 : 2 * j + 1));
    const k = JET * i;
    const l = 3 * (tilt * WIDTH * i + j);
    const value = scale * second[l];
    const slope = scale * second[l + 1];
    out[at] = first[k] * value;
    out[at + n] = first[k + 1] * value;
    out[at + 2 * n] = first[k + 2] * value + first[k] * slope;
    out[at + 3 * n] = first[k + 3] * value;
    out[at + 4 * n] = first[k + 4] * value + first[k + 1] * slope;
    out[at + 5 * n] = first[k + 5] * value + 2 * first[k + 2] * slope + first[k] * scale * second[l + 2];
  }
}

/** Points of the reference cell, with weights that add up to 1. */
export interface Rule {
  readonly r: Float64Array;
  readonly s: Float64Array;
  readonly weights: Float64Array;
  /** By degree: derivative d of mode i at point q is entry (q · JET + d) · modes + i. */
  readonly table: (degree: number) => Float64Array;
}

export function ruleAt(corners: Corners, r: Float64Array, s: Float64Array, weights: Float64Array): Rule {
  const table = remembered((degree) => {
    const stride = JET * modeCount(corners, degree);
    const entries = new Float64Array(r.length * stride);
    for (let q = 0; q < r.length; q++) modesAt(corners, degree, r[q], s[q], entries, q * stride);
    return entries;
  });
  return { r, s, weights, table };
}

/** The ends are a hair inside, where a formula that jumps on the cell's edge still has the cell's own branch. */
function closedRule(count: number): Quadrature {
  const { nodes, weights } = legendreLobatto(count);
  return { points: nodes.map((s) => 0.5 + (s - 0.5) * (1 - 1e-7)), weights };
}

const productRule = remembered((key: number): Rule => {
  const [corners, count]: [Corners, number] = [key & 4 ? 4 : 3, key >> 3];
  const [along, across] = [1, 2].map((bit) => (key & bit ? closedRule(count) : gauss(count)));
  const width = along.points.length;
  const filled = (at: (i: number, j: number, room: number) => number): Float64Array =>
    Float64Array.from({ length: width * across.points.length }, (_, q) => {
      const j = Math.floor(q / width);
      return at(q % width, j, corners === 4 ? 1 : 1 - across.points[j]);
    });
  return ruleAt(
    corners,
    filled((i, _, room) => room * along.points[i]),
    filled((_, j) => across.points[j]),
    filled((i, j, room) => (corners === 4 ? 1 : 2 * room) * along.weights[i] * across.weights[j]),
  );
});

/**
 * Gauss points, `count` each way, collapsed on a triangle. Bits 1 and 2 of `closed` take Lobatto points of the same
 * exactness along r and s, which see a layer at the edge however thin it is.
 */
export const cellRule = (corners: Corners, count: number, closed = 0): Rule =>
  productRule(8 * count + (corners === 4 ? 4 : 0) + closed);

/** The corners of the reference cell, anticlockwise. Edge e runs from corner e to the next. */
export const referenceCorners = (corners: Corners): readonly number[] => (corners === 4 ? SQUARE : TRIANGLE);
const SQUARE = [0, 0, 1, 0, 1, 1, 0, 1, 0, 0];
const TRIANGLE = [0, 0, 1, 0, 0, 1, 0, 0];

const edgeRules = new Map<number, Rule>();

/** Gauss points on the part of an edge between two dyadic shares of it. */
export function edgeRule(corners: Corners, edge: number, from: number, to: number, count: number): Rule {
  // 1 / length + from / length numbers the dyadic intervals.
  const interval = (1 + Math.min(from, to)) / Math.abs(to - from);
  const key = (((2 * interval + Number(to < from)) * 4 + edge) * 2 + corners - 3) * 32 + count;
  let rule = edgeRules.get(key);
  if (!rule) {
    const [ends, { points, weights }] = [referenceCorners(corners).slice(2 * edge), gauss(count)];
    const along = (axis: number): Float64Array =>
      points.map((share) => ends[axis] + (from + share * (to - from)) * (ends[axis + 2] - ends[axis]));
    edgeRules.set(key, (rule = ruleAt(corners, along(0), along(1), weights)));
  }
  return rule;
}
