/** The leaves of a forest with a degree each, and their refinement and coarsening. */
import { modeCount } from '../basis/modal.js';
import type { Cell, Face, Forest } from './forest.js';
import { areasOf, partsOf, within, type Split, type Tiling } from './tiling.js';

export interface Leaf {
  readonly cell: Cell;
  readonly degree: number;
}

export interface Mesh {
  readonly forest: Forest;
  readonly cells: readonly Cell[];
  readonly degrees: Uint8Array;
  readonly tiling: Tiling;
  readonly faces: readonly Face[];
  readonly areas: Float64Array;
}

/** What is to become of a cell. One that is to `merge` does so only if all its siblings are. */
export interface Change {
  readonly degree: number;
  readonly split?: Split;
  /** How each part is split in its turn; 0 for not at all. */
  readonly again?: (part: Cell, depth: number) => number;
  readonly merge?: boolean;
}

/** Below this share of its root a cell is not split, since its points would soon be lost in rounding. */
const FINEST = 2 ** -30;

const possibleSplits = ({ place }: Cell): number =>
  Number(Math.abs(place[2]) > FINEST) + 2 * Number(Math.abs(place[5]) > FINEST);

const childrenOf = (forest: Forest, parent: Cell, split: Split): Cell[] =>
  partsOf(forest.corners, split).map((part) => ({ root: parent.root, place: within(parent.place, part), parent }));

export function meshOf(forest: Forest, leaves: readonly Leaf[], faces?: readonly Face[]): Mesh {
  const cells = leaves.map(({ cell }) => cell);
  const tiling = forest.tiling(cells);
  const degrees = Uint8Array.from(leaves, ({ degree }) => degree);
  return { forest, cells, degrees, tiling, faces: faces ?? forest.faces(cells), areas: areasOf(tiling) };
}

export const firstMesh = (forest: Forest, degree: number): Mesh =>
  meshOf(
    forest,
    forest.rootCells.map((cell) => ({ cell, degree })),
  );

export const raised = (mesh: Mesh, by: number): Mesh => ({ ...mesh, degrees: mesh.degrees.map((p) => p + by) });

export const modesIn = ({ degrees, forest }: Mesh): number =>
  degrees.reduce((sum, degree) => sum + modeCount(forest.corners, degree), 0);

function changed({ forest, cells }: Mesh, changes: readonly Change[]): Leaf[] {
  const leaves: Leaf[] = [];
  const grow = (cell: Cell, change: Change, depth: number): void => {
    const split = ((depth === 0 ? change.split : change.again?.(cell, depth)) ?? 0) & possibleSplits(cell);
    if (split === 0) leaves.push({ cell, degree: change.degree });
    else for (const child of childrenOf(forest, cell, split as Split)) grow(child, change, depth + 1);
  };
  for (let i = 0; i < cells.length; i++) {
    const { parent, place } = cells[i];
    const family = parent ? Math.abs((parent.place[2] * parent.place[5]) / (place[2] * place[5])) : 0;
    let agreed = 0;
    while (agreed < family && cells[i + agreed]?.parent === parent && changes[i + agreed].merge) agreed++;
    if (parent && agreed === family) {
      leaves.push({ cell: parent, degree: Math.max(...changes.slice(i, i + family).map(({ degree }) => degree)) });
      i += family - 1;
    } else grow(cells[i], changes[i], 0);
  }
  return leaves;
}

/**
 * The mesh after these changes, split further until no edge has more than one hanging node, and with degrees raised until
 * neighbours differ by at most 1.
 */
export function adapted(mesh: Mesh, changes: readonly Change[], anisotropic: boolean): Mesh {
  const { forest } = mesh;
  for (let leaves = changed(mesh, changes); ;) {
    const faces = forest.faces(leaves.map(({ cell }) => cell));
    const splits = new Uint8Array(leaves.length);
    for (const { left, right } of faces) {
      for (const { cell, edge, from, to } of right ? [left, right] : [])
        if (Math.abs(to - from) < 0.5) splits[cell] |= anisotropic ? 1 + (edge % 2) : 3;
    }
    if (splits.some(Boolean)) {
      leaves = leaves.flatMap((leaf, i) =>
        splits[i] ? childrenOf(forest, leaf.cell, splits[i] as Split).map((cell) => ({ ...leaf, cell })) : leaf,
      );
      continue;
    }
    const next = meshOf(forest, leaves, faces);
    const { degrees } = next;
    for (let moved = true; moved;) {
      moved = false;
      for (const { left, right } of faces) {
        if (!right || Math.abs(degrees[left.cell] - degrees[right.cell]) < 2) continue;
        const [low, high] = degrees[left.cell] < degrees[right.cell] ? [left, right] : [right, left];
        degrees[low.cell] = degrees[high.cell] - 1;
        moved = true;
      }
    }
    return next;
  }
}

export const sameMesh = (a: Mesh, b: Mesh): boolean =>
  a.cells.length === b.cells.length &&
  a.degrees.every((degree, i) => degree === b.degrees[i]) &&
  a.tiling.places.every((value, i) => value === b.tiling.places[i]);
