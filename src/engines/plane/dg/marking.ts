/** From errors and indicators to the next mesh: which cells change, whether in size or degree, and in which direction. */
import type { Cell } from '../../../numerics/forest/forest.js';
import { adapted, type Change, type Mesh } from '../../../numerics/forest/mesh.js';
import type { Split } from '../../../numerics/forest/tiling.js';
import { diffusionOf, mayJump } from '../core/form.js';
import type { Space } from '../core/space.js';
import { sumOf } from '../core/sum.js';
import { nextTerm, spectrumOf } from '../core/survey.js';
import { markingTerms, type Indicators } from './indicators.js';
import type { Setup } from './scheme.js';
import { atInwardCorner, decayOf, shareCorner, singularCorner } from './singular.js';

/** What is known of a solution on a mesh. */
export interface Evidence {
  readonly mesh: Mesh;
  /** By unknown and cell, the squared error as a share of the squared error that is aimed at. */
  readonly shares: readonly Float64Array[];
  readonly indicators: readonly Indicators[];
  /** The best solution at hand, whose modes say where it is smooth. */
  readonly space: Space;
  readonly y: Float64Array;
}

/** Modes that fall faster than this from one degree to the next are those of a smooth function. Tuned. */
const SMOOTH = 0.4;
/** The paper's ratio of the jumps on opposite pairs of edges from which a rectangle is cut one way only. */
const ONE_WAY = 10;
/** The part of a cell's mark that comes from the paper's indicator; the rest is its L2 error. */
const ENERGY_PART = { steady: 0.5, inTime: 0.2 };
/** A refined cell is expected to keep this share of its squared error, and one cycle leaves at least this share unmarked. */
const KEPT = 0.08;
const UNMARKED = 0.015;
const MOST_LEVELS = 3;
/** A smooth cell with this many times the whole squared error aimed at would still be marked one degree higher. */
const TWO_DEGREES = 8;

/** Whether a part of a rectangle lies along this edge of it. */
function alongEdge({ place: whole }: Cell, edge: number, { place }: Cell): boolean {
  const [axis, far] = [1 - (edge % 2), Number(edge === 1 || edge === 2)];
  return place[axis] + far * place[2 + 3 * axis] === whole[axis] + far * whole[2 + 3 * axis];
}

export class Marker {
  private readonly splits: boolean;
  private readonly raises: boolean;
  private readonly anisotropic: boolean;

  constructor(private readonly setup: Setup) {
    const { options, task, model } = setup;
    this.splits = task.checking || options.adapt !== 'p';
    this.raises = task.checking || options.adapt !== 'h';
    this.anisotropic = model.forest.corners === 4 && (task.checking || options.split !== 'isotropic');
  }

  /** The threshold that the text fixes, which a check ignores. */
  get fixedThreshold(): number | undefined {
    return this.setup.task.checking ? undefined : this.setup.options.stol;
  }

  /** The next mesh: cells above the threshold are refined, and those below `coarsen`² of it coarsened. */
  next(evidence: Evidence, coarsen: number, refines = true): Mesh {
    const { mesh, shares } = evidence;
    const byUnknown = this.marksOf(evidence);
    const marks = byUnknown[0].map((_, cell) => byUnknown.reduce((sum, own) => sum + own[cell], 0));
    const whole = sumOf(marks);
    const threshold = this.fixedThreshold ?? bulkThreshold(marks, whole);
    const low = coarsen ** 2 * (this.fixedThreshold ?? 4 / marks.length);
    const changes = Array.from(marks, (mark, cell): Change => {
      const c = byUnknown.reduce((best, own, k) => (own[cell] > byUnknown[best][cell] ? k : best), 0);
      if (refines && mark > threshold)
        return this.refined(
          evidence,
          cell,
          c,
          this.fixedThreshold ? 0 : mark,
          this.fixedThreshold ? 1 : Math.sqrt(whole),
        );
      const negligible = this.fixedThreshold ? mark < low : shares.every((own) => own[cell] < low);
      return negligible ? this.coarsened(evidence, cell, c) : { degree: mesh.degrees[cell] };
    });
    return adapted(mesh, changes, this.anisotropic);
  }

  /** The paper's indicator is scaled to the same sum as the L2 errors, which say how much is to be gained. */
  private marksOf(evidence: Evidence): Float64Array[] {
    const { mesh, shares, indicators } = evidence;
    const { options, task } = this.setup;
    return shares.map((own, c) => {
      if (indicators.length === 0) return own;
      const energy = markingTerms(indicators[c], options.indicator);
      if (this.fixedThreshold) return energy;
      const scale = sumOf(own) / sumOf(energy);
      // What a singular point causes is felt everywhere, and is cured at that point alone.
      const worst = energy.reduce((best, value, cell) => (value > energy[best] ? cell : best), 0);
      const gathered =
        this.cornerOf(evidence, worst, c) < 0 || atInwardCorner(mesh.forest, mesh.cells[worst])
          ? 0
          : sumOf(energy.toSorted().subarray(-6)) / sumOf(energy);
      const part = !Number.isFinite(scale)
        ? 0
        : task.problem.time
          ? ENERGY_PART.inTime
          : Math.max(ENERGY_PART.steady, gathered);
      return own.map((share, cell) => (1 - part) * share + (part && part * scale * energy[cell]));
    });
  }

  /** A steady solution's singular corner in a cell, or −1. Only the boundary and jumps of the diffusion make one. */
  private cornerOf({ mesh, space, y, indicators }: Evidence, cell: number, c: number): number {
    const { problem, balances } = this.setup.model;
    if (problem.time || indicators[c].layerEdges.some(Boolean)) return -1;
    const possible =
      mayJump(diffusionOf(balances[c], c)) || mesh.faces.some(({ left, right }) => !right && left.cell === cell);
    return possible ? singularCorner(space, y, cell, c) : -1;
  }

  /** Along r and s on a rectangle, and twice the same on a triangle. A direction with little error counts as smooth. */
  private modesOf({ space, y }: Evidence, cell: number, c: number): { tails: number[]; smooth: boolean } {
    const spectra = [0, 1].map((way) => spectrumOf(space, y, cell, c, way));
    const tails = spectra.map((a) => Math.hypot(nextTerm(a), 0.3 * a[a.length - 1]));
    return { tails, smooth: spectra.every((a, way) => decayOf(a) < SMOOTH || tails[way] < 0.1 * tails[1 - way]) };
  }

  /** `excess` is how many times too large the whole error is. It lets a corner or a layer be graded several levels at once. */
  private refined(evidence: Evidence, cell: number, c: number, mark: number, excess: number): Change {
    const { mesh } = evidence;
    const [degree, own, indicators] = [mesh.degrees[cell], mesh.cells[cell], evidence.indicators.at(c)];
    const higher = { degree: Math.min(this.setup.maxDegree, degree + 1) };
    if (!this.splits) return higher;
    const levels = Math.min(MOST_LEVELS, Math.ceil(Math.log2(excess) / 1.5));
    if (atInwardCorner(mesh.forest, own))
      return {
        degree,
        split: 3,
        again: (part, depth) => (depth < levels && atInwardCorner(mesh.forest, part) ? 3 : 0),
      };
    const { tails, smooth } = this.modesOf(evidence, cell, c);
    const layer = indicators?.layerDepth[cell] ?? 0;
    const jumps = indicators?.across.map((terms) => Math.sqrt(terms[cell])) ?? tails;
    const edges = [0, 1, 2, 3].filter(
      (edge) =>
        (indicators?.layerEdges[cell] ?? 0) & (1 << edge) &&
        (!this.anisotropic || jumps[1 - (edge % 2)] > jumps[edge % 2] / 4),
    );
    const inLayer = edges.length > 0;
    const corner = inLayer || mark < 0.02 * excess ** 2 ? -1 : this.cornerOf(evidence, cell, c);
    if (corner >= 0)
      return {
        degree,
        split: 3,
        again: (part, depth) => (depth < levels && shareCorner(mesh.forest, corner, own, part) ? 3 : 0),
      };
    if (this.raises && smooth && !inLayer && higher.degree > degree)
      return mark > TWO_DEGREES && !this.setup.task.problem.time
        ? { degree: Math.min(this.setup.maxDegree, degree + 2) }
        : higher;
    if (!this.anisotropic) return { degree, split: 3 };
    if (inLayer) {
      const across = (part: Cell): number =>
        edges.reduce((ways, edge) => ways | (alongEdge(own, edge, part) ? 2 - (edge % 2) : 0), 0);
      const deepest = Math.min(levels, Math.log2(layer) + 0.5);
      return { degree, split: across(own) as Split, again: (part, depth) => (depth < deepest ? across(part) : 0) };
    }
    // Flat initial values that contradict a condition show in the jumps alone: their tails are rounding.
    const noise = this.setup.task.problem.time ? 1e-10 * spectrumOf(evidence.space, evidence.y, cell, c, 2)[0] : 0;
    const oneWay =
      [0, 1].find((way) => jumps[way] > ONE_WAY * jumps[1 - way] && tails[way] + noise >= tails[1 - way]) ??
      [0, 1].find((way) => tails[way] > 5 * tails[1 - way] && jumps[way] > jumps[1 - way] / ONE_WAY);
    return { degree, split: oneWay === undefined ? 3 : oneWay === 0 ? 1 : 2 };
  }

  private coarsened(evidence: Evidence, cell: number, c: number): Change {
    const degree = evidence.mesh.degrees[cell];
    const lowest = degree <= this.setup.degree;
    if (!lowest && (!this.splits || !evidence.mesh.cells[cell].parent || this.modesOf(evidence, cell, c).smooth))
      return { degree: degree - 1 };
    return { degree: lowest ? degree : degree - 1, merge: true };
  }
}

/** The largest threshold that is expected to bring the sum of the marks to 1, or else one that leaves little unmarked. */
function bulkThreshold(marks: Float64Array, whole: number): number {
  if (!(whole > 1)) return Infinity;
  const spare = Math.max(UNMARKED * whole, 0.3, (1 - KEPT * whole) / (1 - KEPT));
  let unmarked = 0;
  // Cells that symmetry makes equal are marked together.
  for (const mark of marks.toSorted()) if ((unmarked += mark) > spare) return 0.98 * mark;
  return Infinity;
}
