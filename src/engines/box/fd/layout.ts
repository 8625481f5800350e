/** Sorts the nodes of a grid into runs along the first axis that share one kind of difference equation. */
import type { Axes } from '../../../field/grid.js';
import { Lattice } from '../../../numerics/iterative/lattice.js';
import { unknown, type Axis, type Expr } from '../../../symbolic/index.js';
import type { Boundary, Wall } from './boundary.js';
import { cutCells, type Piece } from './cuts.js';
import type { BoxModel } from './model.js';
import { insideTest } from './region.js';
import type { Beside, NodeKind } from './stencil.js';

/** A node's equation is the weighted sum of its visits. Most nodes have one. */
interface Visit extends Piece {
  readonly kind: NodeKind;
}

export interface Run extends Visit {
  readonly start: readonly [number, number, number];
  length: number;
}

/** A piece of the boundary beside a node, with the direction of its outward normal. */
export type WallVisitor = (near: readonly number[], axis: Axis, side: number) => void;

const NO_SHIFT = [0, 0, 0];
const HAIR = 1e-9;

export class Layout {
  readonly lattice: Lattice;
  readonly runs: Run[] = [];
  /** By axis and side, the distance to each node's neighbour; 0 where it has none. */
  readonly spacings: readonly (readonly Float64Array[])[];
  /** The spacings are equal along the first axis, and along every axis. */
  readonly uniform: boolean;
  readonly even: boolean;
  /** By node, the size of its cell as a multiple of the mean; 0 outside a region. */
  readonly volumes: Float64Array;
  /** The size of the mean cell. */
  readonly meanVolume: number;
  /** By cell, for a region. */
  private readonly filled: Uint8Array | undefined;
  /** The corners of the cube {0, 1}^d: the sides on which the cells about a node lie. */
  private readonly corners: readonly (readonly number[])[];

  constructor(
    private readonly model: BoxModel,
    private readonly boundary: Boundary,
    readonly axes: Axes,
    private readonly visitWall?: WallVisitor,
  ) {
    const { space, unknowns, region } = model.problem;
    this.lattice = new Lattice(
      axes,
      space.map(({ periodic }) => periodic),
      unknowns.length,
      model.pole,
    );
    this.corners = Array.from({ length: 2 ** axes.length }, (_, bits) => axes.map((__, axis) => (bits >> axis) & 1));
    const even = axes.map((lines) => {
      const mean = (lines[lines.length - 1] - lines[0]) / (lines.length - 1);
      return lines.every((x, i) => Math.abs(x - lines[0] - i * mean) <= 1e-10 * mean) ? mean : 0;
    });
    this.uniform = even[0] > 0;
    this.even = even.every((spacing) => spacing > 0);
    this.spacings = axes.map((lines, axis) => {
      const above = lines.map((x, i) => (i + 1 < lines.length ? even[axis] || lines[i + 1] - x : 0));
      return [above.map((_, i) => above[i - 1] ?? (space[axis].periodic ? above[lines.length - 2] : 0)), above];
    });
    if (region) {
      const [inside, [x, y]] = [insideTest(region), axes];
      this.filled = Uint8Array.from({ length: (x.length - 1) * (y.length - 1) }, (_, cell) => {
        const [i, j] = [cell % (x.length - 1), Math.floor(cell / (x.length - 1))];
        return Number(inside([(x[i] + x[i + 1]) / 2, (y[j] + y[j + 1]) / 2]));
      });
    }
    this.volumes = new Float64Array(this.lattice.nodes);
    this.meanVolume = this.measure();
    this.sort();
  }

  private hasCell(index: readonly number[], corner: readonly number[]): boolean {
    if (corner.some((side, axis) => this.spacings[axis][side][index[axis]] === 0)) return false;
    return this.filled?.[(index[1] - 1 + corner[1]) * (this.axes[0].length - 1) + index[0] - 1 + corner[0]] !== 0;
  }

  private cellSize(index: readonly number[], corner: readonly number[]): number {
    return corner.reduce((size, side, axis) => (size * this.spacings[axis][side][index[axis]]) / 2, 1);
  }

  private measure(): number {
    const { lattice, volumes, axes, spacings, model, corners } = this;
    const [x, y, z = Float64Array.of(1)] = spacings.map(([below, above]) => below.map((h, i) => (h + above[i]) / 2));
    if (model.radial) x.forEach((width, i) => (x[i] = width * (axes[0][i] || width / 2)));
    const [nx, ny, nz] = lattice.counts;
    const mean = [x, y, z].reduce(
      (product, widths, axis) =>
        axis < axes.length
          ? (product * widths.subarray(0, lattice.counts[axis]).reduce((a, b) => a + b)) / (axes[axis].length - 1)
          : product,
      1,
    );
    const inRegion = (index: readonly number[]): number =>
      corners.reduce((sum, corner) => sum + (this.hasCell(index, corner) ? this.cellSize(index, corner) : 0), 0);
    for (let k = 0; k < nz; k++)
      for (let j = 0; j < ny; j++)
        for (let i = 0; i < nx; i++)
          volumes[lattice.node(i, j, k)] +=
            (this.filled && !this.isInterior(i, j) ? inRegion([i, j]) : x[i] * y[j] * z[k]) / mean;
    return mean;
  }

  /** In a region: all four cells about the node are filled. */
  private isInterior(i: number, j: number): boolean {
    const { filled } = this;
    const row = this.axes[0].length - 1;
    const cell = j * row + i;
    if (!filled || i === 0 || i === row) return false;
    return filled[cell] + filled[cell - 1] + filled[cell - row] + filled[cell - row - 1] === 4;
  }

  /** What bounds one of a node's cells along each axis. */
  private boundsOf(index: readonly number[], corner: readonly number[]): (Wall | 'axis' | 'inner')[] {
    const { model, axes, spacings } = this;
    const point = model.axes.map((axis) => axes[axis][index[axis]]);
    return model.axes.map((axis) => {
      const side = 1 - corner[axis];
      if (this.hasCell(index, corner.with(axis, side))) return 'inner';
      const near = point.map((x, other) =>
        other === axis ? x : x + HAIR * (2 * corner[other] - 1) * spacings[other][corner[other]][index[other]],
      );
      const wall = this.boundary.wallAt(point, near, axis, side);
      if (model.axial && axis === 0 && side === 0) return wall.values.some(Boolean) ? { ...wall, slopes: [] } : 'axis';
      this.visitWall?.(near, axis, side);
      return wall;
    });
  }

  private cellsAbout(index: readonly number[]): { corner: readonly number[]; bounds: (Wall | 'axis' | 'inner')[] }[] {
    return this.corners
      .filter((corner) => this.hasCell(index, corner))
      .map((corner) => ({ corner, bounds: this.boundsOf(index, corner) }));
  }

  /** A value wins over a derivative. Where the conditions on derivatives change at the node, each cell is taken by itself. */
  private visitsOf(index: readonly number[], alsoGiven: readonly Wall[]): Visit[] {
    const { model, boundary } = this;
    const { unknowns } = model.problem;
    const cells = this.cellsAbout(index);
    if (cells.length === 0) {
      const kind = boundary.kindOf(
        [],
        unknowns.map((_, k) => [unknown(k)]),
      );
      return [{ kind, weight: 1, shift: NO_SHIFT }];
    }
    const walls = [...alsoGiven, ...cells.flatMap(({ bounds }) => bounds.filter((bound) => typeof bound !== 'string'))];
    const given = unknowns.map((_, k) => [
      ...new Set(walls.flatMap(({ values }): Expr[] => (values[k] ? [values[k]] : []))),
    ]);
    const besideOf = (bound: Wall | 'axis' | 'inner'): Beside =>
      typeof bound === 'string' ? bound : bound.slopes.length > 0 ? bound.slopes : 'axis';
    const kindsOf = (inner: Beside): NodeKind[] =>
      cells.map(({ corner, bounds }) => {
        const sides = bounds.map((bound, axis) =>
          (['open', 'open'] as Beside[]).with(1 - corner[axis], bound === 'inner' ? inner : besideOf(bound)),
        );
        return boundary.kindOf(sides, given);
      });
    const whole = kindsOf('open');
    const shift = model.axial && index[0] === 0 ? [this.spacings[0][1][0] / 4, 0, 0] : NO_SHIFT;
    if (whole.every((kind) => kind === whole[0])) return [{ kind: whole[0], weight: 1, shift }];
    const sizes = cells.map(({ corner }) => this.cellSize(index, corner));
    const volume = sizes.reduce((a, b) => a + b);
    return kindsOf('inner').map((kind, c) => ({ kind, weight: sizes[c] / volume, shift }));
  }

  private sort(): void {
    const { lattice, model, boundary, axes, spacings, runs } = this;
    const { problem, pole } = model;
    const [nx, ny, nz] = lattice.counts;
    const cuts = cutCells(problem, [...model.equations, ...problem.conditions.map(({ residual }) => residual)], axes);
    const [placesX, placesY, placesZ = [0]] = spacings.map(([below, above]) =>
      below.map((h, i) => (h === 0 ? 1 : above[i] === 0 ? 2 : 0)),
    );
    const byPlace: (readonly Visit[] | undefined)[] = [];
    const turn = axes[1][axes[1].length - 1] - axes[1][0];
    const [INTERIOR, OUTSIDE] = [0, 27];

    for (let k = 0; k < nz; k++) {
      const aboutPole = Array.from({ length: pole ? ny : 0 }, (_, j) => this.cellsAbout([0, j, k]))
        .flat()
        .flatMap(({ bounds }) => bounds.filter((bound) => typeof bound !== 'string'));
      for (let j = 0; j < ny; j++) {
        let previous: readonly Visit[] | undefined;
        for (let i = 0; i < nx; i++) {
          let place = placesX[i] + 3 * placesY[j] + 9 * placesZ[k];
          if (this.filled && !this.isInterior(i, j)) place = this.volumes[lattice.node(i, j, k)] === 0 ? OUTSIDE : 1;
          const atPole = pole && i === 0;
          const shared = place === INTERIOR || place === OUTSIDE || !(boundary.varies || atPole || this.visitWall);
          let visits = shared
            ? (byPlace[place] ??= this.visitsOf([i, j, k], []))
            : this.visitsOf([i, j, k], atPole ? aboutPole : []);
          const pieces =
            cuts.size > 0 && !(model.axial && i === 0) && cuts.get((k * axes[1].length + j) * axes[0].length + i);
          if (pieces)
            visits = visits.flatMap(({ kind, weight }) =>
              pieces.map((piece) => ({ kind, weight: weight * piece.weight, shift: piece.shift })),
            );
          // The rows of a run must be laid out alike, which those beside an end or a pole are not.
          if (visits === previous && i > 1 + Number(pole) && i < nx - 1) runs[runs.length - 1].length++;
          else {
            const share = atPole ? (spacings[1][0][j] + spacings[1][1][j]) / 2 / turn : 1;
            for (const { kind, weight, shift } of visits)
              runs.push({ kind, weight: weight * share, shift, start: [i, j, k], length: 1 });
          }
          previous = visits.length === 1 ? visits : undefined;
          if (previous && shared && cuts.size === 0 && !this.filled && i > Number(pole) && i < nx - 2) {
            runs[runs.length - 1].length += nx - 2 - i;
            i = nx - 2;
          }
        }
      }
    }
  }
}
