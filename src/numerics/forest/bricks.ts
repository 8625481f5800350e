/** A box cut into bricks by planes, which are halved and merged a whole slab at a time. */

/** An interval of one axis. */
export interface Slab {
  readonly from: number;
  readonly to: number;
  readonly depth: number;
  readonly parent?: Slab;
}

/** The slabs of each axis. Bricks are numbered with the first axis fastest. */
export type Bricks = readonly (readonly Slab[])[];

const DEEPEST = 24;

export const slabsBetween = (lines: Float64Array): Slab[] =>
  Array.from(lines.subarray(1), (to, i) => ({ from: lines[i], to, depth: 0 }));

/** Which slab of each axis a brick lies in. */
export function slabsOf(bricks: Bricks, brick: number): number[] {
  let stride = 1;
  return bricks.map(({ length }) => Math.floor(brick / ((stride *= length) / length)) % length);
}

function halves(parent: Slab): Slab[] {
  const { from, to, depth } = parent;
  return [
    { from, to: (from + to) / 2, depth: depth + 1, parent },
    { from: (from + to) / 2, to, depth: depth + 1, parent },
  ];
}

function adaptedLine(slabs: readonly Slab[], marks: Int8Array): readonly Slab[] {
  let next: Slab[] = [];
  for (let i = 0; i < slabs.length; i++) {
    const { parent, depth } = slabs[i];
    if (parent && slabs.at(i + 1)?.parent === parent && marks[i] < 0 && marks[i + 1] < 0) {
      next.push(parent);
      i++;
    } else next.push(...(marks[i] > 0 && depth < DEEPEST ? halves(slabs[i]) : [slabs[i]]));
  }
  for (let count = 0; count < next.length;) {
    count = next.length;
    next = next.flatMap((slab, i, all) =>
      [all[i - 1], all[i + 1]].some((other) => other?.depth > slab.depth + 1) ? halves(slab) : slab,
    );
  }
  return next.length === slabs.length && next.every(({ to }, i) => to === slabs[i].to) ? slabs : next;
}

/**
 * A brick marked 1 is split into eight, and takes the three slabs through it along. Two slabs merge if all their bricks are
 * marked −1. Neighbours stay within one level. An axis that does not change keeps its array.
 */
export function adaptedBricks(bricks: Bricks, marks: Int8Array): Bricks {
  const wanted = bricks.map(({ length }) => new Int8Array(length).fill(-1));
  marks.forEach((mark, brick) =>
    slabsOf(bricks, brick).forEach((slab, axis) => (wanted[axis][slab] = Math.max(wanted[axis][slab], mark))),
  );
  return bricks.map((slabs, axis) => adaptedLine(slabs, wanted[axis]));
}

/** The finest bricks of which both are refinements. */
export const commonBricks = (a: Bricks, b: Bricks): Bricks =>
  a.map((ours, axis) => {
    const covers = (outer: Slab, inner: Slab): boolean => outer.from <= inner.from && inner.to <= outer.to;
    const theirs = b[axis].filter((slab) => ours.some((own) => covers(slab, own)));
    return [...theirs, ...ours.filter((own) => !theirs.some((slab) => covers(slab, own)))].toSorted(
      (one, other) => one.from - other.from,
    );
  });
