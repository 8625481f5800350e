/**
 * The exponentially fitted scheme on one mesh. Unknown 3 K + l is the value u_l at the middle of edge l of triangle K, and
 *
 *   σ_K = Σ_l w_l u_l |l| n_l / |K|,    Σ_K |K| σ_K · ∇v − Σ_e ∫ {σ · n} [v] + Σ_e μ_e |e| [u] [v] = ∫ (f − r u) v,
 *
 * with the jumps taken at the middle of each face e, and μ_e = γ (w_L + w_R) / (2 |e|).
 */
import type { PlaneField } from '../../../field/field.js';
import { withCoefficients } from '../../../field/plane.js';
import type { Face, Trace } from '../../../numerics/forest/forest.js';
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { offsetsOf } from '../../../numerics/forest/transfer.js';
import { SparseDirect } from '../../../numerics/sparse/direct.js';
import type { Trouble } from '../../../numerics/time/system.js';
import { CliqueMatrix } from '../core/cliques.js';
import { EDGES, modeAtMiddle, type Closure, type Triangle, type Triangles } from './triangles.js';

const USUAL_PENALTY = 10;
/** An edge is along the flow below this sine of their angle, and is then given this share of |β| |l| at least. Tuned. */
const ALONG_FLOW = 0.2;
const LEAST_HOLD = 0.2;

export const dot = (a: readonly number[], b: readonly number[]): number => a[0] * b[0] + a[1] * b[1];
const unknownsOf = ({ cell }: Pick<Trace, 'cell'>): number[] => EDGES.map((e) => 3 * cell + e);

/** The three basis functions at a share of a trace's length. */
export function basisOn({ edge, from, to }: Trace, share: number): number[] {
  const tilt = 2 * (from + share * (to - from)) - 1;
  return EDGES.map((e) => (e === edge ? 1 : e === (edge + 1) % 3 ? tilt : -tilt));
}

/** σ · n for each unknown of a triangle. */
export const fluxesAlong = ({ weights, lengths, normals, area }: Triangle, normal: readonly number[]): number[] =>
  EDGES.map((e) => (weights[e] * lengths[e] * dot(normals[e], normal)) / area);

export class FittedScheme {
  readonly triangles: readonly Triangle[];
  readonly matrix: CliqueMatrix;
  readonly closures = new Map<Face, Closure>();
  private readonly load: Float64Array;

  /** With no `penalty`, the usual one is raised where a triangle needs that for the signs. */
  constructor(
    readonly mesh: Mesh,
    data: Triangles,
    private readonly penalty: number | undefined,
  ) {
    const triangles = (this.triangles = data.on(mesh));
    const groups = mesh.faces.map(({ left, right }) => [left, right ?? left].flatMap(unknownsOf));
    const matrix = (this.matrix = new CliqueMatrix(3 * triangles.length, groups));
    const load = (this.load = new Float64Array(matrix.size));
    triangles.forEach((triangle, cell) => {
      const { area, lengths, normals, middles, sources } = triangle;
      for (const l of EDGES) {
        const row = 3 * cell + l;
        fluxesAlong(triangle, normals[l]).forEach((flux, e) => matrix.add(row, 3 * cell + e, lengths[l] * flux));
        matrix.add(row, row, (area / 3) * middles[4 * l + 3]);
        load[row] = (area / 3) * sources[l];
      }
    });
    for (const face of mesh.faces) {
      if (face.right) this.addFace(face.left, face.right);
      if (!face.boundary) continue;
      const closure = data.closure(mesh, face.left, face.boundary);
      this.closures.set(face, closure);
      if (closure.held) continue;
      const { cell, edge } = face.left;
      const length = triangles[cell].lengths[edge];
      matrix.add(3 * cell + edge, 3 * cell + edge, length * closure.rate);
      load[3 * cell + edge] -= length * closure.flux;
      this.anchor(face.left, triangles[cell].weights[edge]);
    }
    // The paper's penalty underflows on an outflow edge, so a given value replaces its row.
    for (const [{ left }, { held, value }] of this.closures) {
      if (!held) continue;
      matrix.hold(3 * left.cell + left.edge);
      load[3 * left.cell + left.edge] = value;
    }
  }

  /** γ on a face. */
  penaltyOn(traces: readonly Trace[]): number {
    const needs = traces.map(({ cell, edge }) => this.triangles[cell].lengths[edge] ** 2 / this.triangles[cell].area);
    return this.penalty ?? Math.max(USUAL_PENALTY, ...needs);
  }

  /** Whether the diagonal is positive and no other entry is, up to rounding. */
  hasSigns(): boolean {
    const { size, rowStarts, values } = this.matrix;
    for (let row = 0; row < size; row++) {
      const own = values.subarray(rowStarts[row], rowStarts[row + 1]);
      const noise = 1e-10 * Math.max(own[0], -Math.min(...own));
      if (!(own[0] > 0) || own.some((value, k) => k > 0 && value > noise)) return false;
    }
    return true;
  }

  /** The values at the middles of the edges. If only derivatives fix u, they have mean zero. */
  solve(floating: boolean): Float64Array | Trouble {
    const { matrix, triangles } = this;
    const u = this.load.slice();
    if (!u.every(Number.isFinite) || !matrix.values.every(Number.isFinite)) return 'not finite';
    const areas = u.map((_, i) => triangles[Math.floor(i / 3)].area);
    const whole = areas.reduce((sum, area) => sum + area, 0);
    if (floating) matrix.hold(0);
    const coordinates = [0, 1].map((axis) => u.map((_, i) => triangles[Math.floor(i / 3)].centre[axis]));
    const solver = new SparseDirect(matrix, { coordinates });
    if (!solver.factor(matrix.values)) return 'singular';
    solver.solve(u);
    if (!u.every(Number.isFinite)) return 'singular';
    const mean = floating ? u.reduce((sum, value, i) => sum + value * areas[i], 0) / whole : 0;
    return u.map((value) => value - mean);
  }

  /**
   * The signs bound the middle values only. So each triangle's slope is scaled about its mean until its corners lie
   * within the range of those and of the boundary values, which keeps its integral.
   */
  field(u: Float64Array): PlaneField {
    const { tiling, degrees } = this.mesh;
    const given = [...this.closures.values()].flatMap(({ held, range }) => (held ? range.filter(Number.isFinite) : []));
    const [low, high] = [Math.min, Math.max].map((pick) => [...u, ...given].reduce((a, b) => pick(a, b)));
    const coefficients = new Float64Array(u.length);
    for (let at = 0; at < u.length; at += 3) {
      const mode = (i: number): number => EDGES.reduce((sum, e) => sum + (u[at + e] * modeAtMiddle(e, i)) / 3, 0);
      const mean = mode(0);
      const rooms = EDGES.map((e) => {
        const rise = 2 * (mean - u[at + e]);
        return rise === 0 ? 1 : ((rise > 0 ? high : low) - mean) / rise;
      });
      const scale = Math.max(0, Math.min(1, ...rooms));
      coefficients.set([mean, scale * mode(1), scale * mode(2)], at);
    }
    return withCoefficients({ tiling, degrees, offsets: offsetsOf(3, degrees) }, coefficients);
  }

  private addFace(left: Trace, right: Trace): void {
    const [ours, theirs] = [this.triangles[left.cell], this.triangles[right.cell]];
    const length = ours.lengths[left.edge] * Math.abs(left.to - left.from);
    const unknowns = [left, right].flatMap(unknownsOf);
    const jumps = [...basisOn(left, 0.5), ...basisOn(right, 0.5).map((value) => -value)];
    // On a curved root the two sides of a hanging node bend apart a little, so each takes its own normal.
    const fluxes = [
      ...fluxesAlong(ours, ours.normals[left.edge]),
      ...fluxesAlong(theirs, theirs.normals[right.edge]).map((flux) => -flux),
    ];
    const weights = [ours.weights[left.edge], theirs.weights[right.edge]];
    const penalty = (this.penaltyOn([left, right]) * (weights[0] + weights[1])) / 2;
    jumps.forEach((test, i) => {
      for (let j = 0; j < 6 && test !== 0; j++)
        this.matrix.add(unknowns[i], unknowns[j], test * (penalty * jumps[j] - (length * fluxes[j]) / 2));
    });
    for (const trace of [left, right]) this.anchor(trace, Math.max(...weights));
  }

  /**
   * On an edge along the flow the weights may all vanish with ε, and leave its value free to grow like f h² / ε. Such a
   * value is tied to the triangle's other two by a diffusion of first order, which keeps the signs and the mass.
   */
  private anchor({ cell, edge }: Trace, weight: number): void {
    const { beta, normals, lengths, area } = this.triangles[cell];
    const speed = Math.hypot(beta[0], beta[1]);
    const lack = LEAST_HOLD * speed * lengths[edge] - (weight * lengths[edge] ** 2) / area;
    if (lack <= 0 || Math.abs(dot(beta, normals[edge])) > ALONG_FLOW * speed) return;
    const own = 3 * cell + edge;
    for (const other of unknownsOf({ cell }).filter((unknown) => unknown !== own))
      for (const row of [own, other])
        for (const column of [own, other]) this.matrix.add(row, column, row === column ? lack : -lack);
  }
}
