import type { ErrorNorm } from './error-norm.js';
import type { ImplicitSystem, StepCounts } from './system.js';

const [C1, C2] = [(4 - Math.sqrt(6)) / 10, (4 + Math.sqrt(6)) / 10];
export const NODES: readonly number[] = [C1, C2, 1];

/** The cubics that are 1 at one node and 0 at the others and at 0, and their slopes, at θ. */
export function stageWeights(theta: number, values: Float64Array, slopes: Float64Array): void {
  for (let j = 0; j < 3; j++) {
    const c = NODES[j];
    const a = NODES[(j + 1) % 3];
    const b = NODES[(j + 2) % 3];
    const scale = 1 / (c * (c - a) * (c - b));
    values[j] = scale * theta * (theta - a) * (theta - b);
    slopes[j] = scale * ((theta - a) * (theta - b) + theta * (2 * theta - a - b));
  }
}

export function slopesAt(theta: number): Float64Array {
  const slopes = new Float64Array(3);
  stageWeights(theta, new Float64Array(3), slopes);
  return slopes;
}

/** The rows of A⁻¹, its eigenvalues, and the changes of basis to and from (real mode, complex mode's two parts). */
const INVERSE = NODES.map(slopesAt);
export const REAL_ROOT = 3 + 3 ** (2 / 3) - 3 ** (1 / 3);
const COMPLEX_ROOT = { re: 3 + (3 ** (1 / 3) - 3 ** (2 / 3)) / 2, im: -(3 ** (5 / 6) + 3 ** (7 / 6)) / 2 };
const TO_MODES = [
  [4.178718591551904, 0.3276828207610624, 0.5233764454994495],
  [-4.178718591551904, -0.3276828207610624, 0.4766235545005504],
  [0.5028726349457868, -2.571926949855605, 0.5960392048282249],
].flat();
const FROM_MODES = [
  [0.09443876248897524, -0.1412552950209542, 0.03002919410514742],
  [0.2502131229653333, 0.2041293522937999, -0.3829421127572619],
  [1, 1, 0],
].flat();

export type Triple = readonly [Float64Array, Float64Array, Float64Array];
export const triple = (size: number): Triple => [
  new Float64Array(size),
  new Float64Array(size),
  new Float64Array(size),
];

function mix(matrix: readonly number[], vectors: Triple): void {
  const u = vectors[0];
  const v = vectors[1];
  const w = vectors[2];
  for (let i = 0; i < u.length; i++) {
    const a = u[i];
    const b = v[i];
    const c = w[i];
    u[i] = matrix[0] * a + matrix[1] * b + matrix[2] * c;
    v[i] = matrix[3] * a + matrix[4] * b + matrix[5] * c;
    w[i] = matrix[6] * a + matrix[7] * b + matrix[8] * c;
  }
}

/**
 * Newton's method for the stages of Radau IIA, F(t + c_j h, y + Z_j, (A⁻¹ Z)_j / h) = 0, with one real factorisation.
 *
 * In the eigenvectors of A⁻¹ each mode needs (J + (λ/h) M)⁻¹. With P = J + σ M, W = σ P⁻¹ M and μ = λ / (h σ), that is
 * (1 + (μ − 1) W)⁻¹ P⁻¹, and the first factor is taken as 1 − c W (1 + c (1 − W)), where c = 1 − 1/μ. On a component with
 * W = w this leaves the share (1 − μ) c² w (1 − w)² of the error: nothing on algebraic rows (w = 0), O(|hλ|²) on slow
 * components (w near 1), and at most 0.21 anywhere in the left half-plane when hσ is the real root. σ need not follow h closely.
 */
export class RadauStages {
  readonly increments: Triple;
  /** σ; NaN while there are no factors. */
  shift = NaN;
  private readonly update: Triple;
  private readonly once: Triple;
  private readonly twice: Triple;
  private readonly y: Float64Array;
  private readonly yp: Float64Array;

  constructor(
    private readonly system: ImplicitSystem,
    private readonly norm: ErrorNorm,
    private readonly counts: StepCounts,
  ) {
    const { size } = system;
    [this.increments, this.update, this.once, this.twice] = [triple(size), triple(size), triple(size), triple(size)];
    [this.y, this.yp] = triple(size);
  }

  /** The value and slope at stage j. */
  stage(j: number, start: Float64Array, h: number, y: Float64Array, yp: Float64Array): void {
    const z = this.increments;
    const own = z[j];
    const [first, second, third] = z;
    const a = INVERSE[j][0] / h;
    const b = INVERSE[j][1] / h;
    const c = INVERSE[j][2] / h;
    for (let i = 0; i < y.length; i++) {
      y[i] = start[i] + own[i];
      yp[i] = a * first[i] + b * second[i] + c * third[i];
    }
  }

  /** Takes the Jacobian at the middle stage. */
  factor(t: number, start: Float64Array, h: number): 'singular' | 'not finite' | undefined {
    const { system, y, yp } = this;
    this.counts.jacobians++;
    this.stage(1, start, h, y, yp);
    const regular = system.factor(t + C2 * h, y, yp, REAL_ROOT / h);
    this.shift = regular ? REAL_ROOT / h : NaN;
    if (regular) return undefined;
    system.residual(t + C2 * h, y, yp, this.update[0]);
    return this.update[0].every(Number.isFinite) ? 'singular' : 'not finite';
  }

  /** One iteration; returns the norm of its update, and leaves the stages alone if that is not finite. */
  advance(t: number, start: Float64Array, h: number): number {
    const { system, update, increments, y, yp } = this;
    this.counts.residuals += 3;
    this.counts.newtonIterations++;
    for (let j = 0; j < 3; j++) {
      this.stage(j, start, h, y, yp);
      system.residual(t + NODES[j] * h, y, yp, update[j]);
    }
    mix(TO_MODES, update);
    for (let j = 0; j < 3; j++) system.solve(update[j]);
    this.finishRealMode(1 - (h * this.shift) / REAL_ROOT);
    const scale = (h * this.shift) / (COMPLEX_ROOT.re ** 2 + COMPLEX_ROOT.im ** 2);
    this.finishComplexMode(1 - scale * COMPLEX_ROOT.re, scale * COMPLEX_ROOT.im);
    mix(FROM_MODES, update);
    let squares = 0;
    for (let j = 0; j < 3; j++) squares += this.norm.of(update[j]) ** 2;
    if (!Number.isFinite(squares)) return NaN;
    for (let j = 0; j < 3; j++) {
      const z = increments[j];
      const change = update[j];
      for (let i = 0; i < z.length; i++) z[i] -= change[i];
    }
    return Math.sqrt(squares / 3);
  }

  /** out = W v: the part of v that is neither stiff nor algebraic. */
  filter(v: Float64Array, out: Float64Array): void {
    const { shift } = this;
    this.system.mass(v, out);
    this.system.solve(out);
    for (let i = 0; i < out.length; i++) out[i] *= shift;
  }

  private finishRealMode(c: number): void {
    if (Math.abs(c) < 1e-6) return;
    const x = this.update[0];
    const once = this.once[0];
    const twice = this.twice[0];
    this.filter(x, once);
    this.filter(once, twice);
    for (let i = 0; i < x.length; i++) x[i] -= c * (once[i] + c * (once[i] - twice[i]));
  }

  private finishComplexMode(cRe: number, cIm: number): void {
    const { update, once, twice } = this;
    for (let j = 1; j < 3; j++) {
      this.filter(update[j], once[j]);
      this.filter(once[j], twice[j]);
    }
    const [, re, im] = update;
    const [, onceRe, onceIm] = once;
    const [, twiceRe, twiceIm] = twice;
    for (let i = 0; i < re.length; i++) {
      const gapRe = onceRe[i] - twiceRe[i];
      const gapIm = onceIm[i] - twiceIm[i];
      const sumRe = onceRe[i] + cRe * gapRe - cIm * gapIm;
      const sumIm = onceIm[i] + cRe * gapIm + cIm * gapRe;
      re[i] -= cRe * sumRe - cIm * sumIm;
      im[i] -= cRe * sumIm + cIm * sumRe;
    }
  }
}
