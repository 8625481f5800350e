// AssemblyScript: the dense work of the multifrontal solver, in two-lane SIMD. A front is an m by m matrix stored by
// columns, whose first rows and columns are fully summed. All addresses are in bytes.

/** Columns eliminated between two updates of the rest of a front. */
const PANEL: i32 = 40;
/** A pivot must be this share of the largest entry in its column. */
const THRESHOLD: f64 = 0.01;
/** The matrix is scaled to entries of size 1, so anything smaller than this is rounding noise. */
const NOISE: f64 = 1e-14;
/** A symmetric pivot may make entries grow by this much. A definite matrix stays below 1. */
const GROWTH: f64 = 1e3;

function at(base: usize, m: i32, row: i32, column: i32): usize {
  return base + ((<usize>column * <usize>m + <usize>row) << 3);
}

/** y −= a x */
function subtractMultiple(y: usize, x: usize, a: f64, count: i32): void {
  const factor = f64x2.splat(a);
  for (; count > 1; count -= 2, x += 16, y += 16)
    v128.store(y, f64x2.sub(v128.load(y), f64x2.mul(factor, v128.load(x))));
  if (count > 0) store<f64>(y, load<f64>(y) - a * load<f64>(x));
}

/** y −= a x₀ + b x₁ + c x₂ + d x₃, for four columns `step` apart. y is loaded and stored a quarter as often. */
function subtractMultiples(y: usize, x: usize, step: usize, a: f64, b: f64, c: f64, d: f64, count: i32): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  const third = f64x2.splat(c);
  const fourth = f64x2.splat(d);
  const far = step << 1;
  for (; count > 1; count -= 2, x += 16, y += 16) {
    const left = f64x2.add(f64x2.mul(first, v128.load(x)), f64x2.mul(second, v128.load(x + step)));
    const right = f64x2.add(f64x2.mul(third, v128.load(x + far)), f64x2.mul(fourth, v128.load(x + far + step)));
    v128.store(y, f64x2.sub(v128.load(y), f64x2.add(left, right)));
  }
  if (count === 0) return;
  const sum = a * load<f64>(x) + b * load<f64>(x + step) + c * load<f64>(x + far) + d * load<f64>(x + far + step);
  store<f64>(y, load<f64>(y) - sum);
}

/** y −= X a, where X has `count` rows and its columns are `step` apart. */
function subtractProduct(y: usize, x: usize, step: usize, a: usize, columns: i32, count: i32): void {
  for (; columns > 3; columns -= 4, x += 4 * step, a += 32)
    subtractMultiples(y, x, step, load<f64>(a), load<f64>(a, 8), load<f64>(a, 16), load<f64>(a, 24), count);
  for (; columns > 0; columns--, x += step, a += 8) subtractMultiple(y, x, load<f64>(a), count);
}

/** Forward substitution on `count` entries of y, with the first `pivots` columns of a unit lower triangle. */
function substitute(y: usize, l: usize, step: usize, pivots: i32, count: i32): void {
  for (; pivots > 3; pivots -= 4, count -= 4, y += 32, l += 4 * step + 32) {
    const a = load<f64>(y);
    const b = load<f64>(y, 8) - a * load<f64>(l, 8);
    const c = load<f64>(y, 16) - a * load<f64>(l, 16) - b * load<f64>(l + step, 16);
    const d = load<f64>(y, 24) - a * load<f64>(l, 24) - b * load<f64>(l + step, 24) - c * load<f64>(l + 2 * step, 24);
    store<f64>(y, b, 8);
    store<f64>(y, c, 16);
    store<f64>(y, d, 24);
    subtractMultiples(y + 32, l + 32, step, a, b, c, d, count - 4);
  }
  for (; pivots > 0; pivots--, y += 8, l += step + 8) subtractMultiple(y + 8, l + 8, load<f64>(y), --count);
}

function dot(x: usize, y: usize, count: i32): f64 {
  let sum = f64x2.splat(0);
  for (; count > 1; count -= 2, x += 16, y += 16) sum = f64x2.add(sum, f64x2.mul(v128.load(x), v128.load(y)));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1) + (count > 0 ? load<f64>(x) * load<f64>(y) : 0);
}

/** Multiplies by a, and returns the largest size beforehand. */
function rescale(x: usize, a: f64, count: i32): f64 {
  let largest: f64 = 0;
  for (; count > 0; count--, x += 8) {
    const value = load<f64>(x);
    if (abs(value) > largest) largest = abs(value);
    store<f64>(x, a * value);
  }
  return largest;
}

/** Copies `count` lines of `depth` entries into strips of four lines, padded with zeros. */
function pack(to: usize, from: usize, count: i32, depth: i32, lineStep: usize, depthStep: usize): void {
  for (; count > 3 && lineStep === 8; count -= 4, from += 32) {
    for (let k = 0, entry = from; k < depth; k++, entry += depthStep, to += 32) {
      v128.store(to, v128.load(entry));
      v128.store(to, v128.load(entry, 16), 16);
    }
  }
  for (let line = 0; line < count; line += 4, from += 4 * lineStep) {
    for (let k = 0, entry = from; k < depth; k++, entry += depthStep, to += 32) {
      store<f64>(to, load<f64>(entry));
      store<f64>(to, line + 1 < count ? load<f64>(entry + lineStep) : 0, 8);
      store<f64>(to, line + 2 < count ? load<f64>(entry + 2 * lineStep) : 0, 16);
      store<f64>(to, line + 3 < count ? load<f64>(entry + 3 * lineStep) : 0, 24);
    }
  }
}

function subtractFour(c: usize, upper: v128, lower: v128): void {
  v128.store(c, f64x2.sub(v128.load(c), upper));
  v128.store(c, f64x2.sub(v128.load(c, 16), lower), 16);
}

/**
 * C −= A B from packed strips, four by four in registers. A block that overhangs C subtracts exact zeros from whatever
 * lies there. With `lower`, blocks wholly above the diagonal are left out.
 */
function update(c: usize, m: i32, rows: i32, columns: i32, depth: i32, a: usize, b: usize, lower: bool): void {
  const strip = (<usize>depth) << 5;
  const step = (<usize>m) << 3;
  for (let j = 0; j < columns; j += 4, b += strip) {
    let left = lower ? a + <usize>(j >> 2) * strip : a;
    for (let i = lower ? j : 0; i < rows; i += 4) {
      let u0 = f64x2.splat(0);
      let l0 = u0;
      let u1 = u0;
      let l1 = u0;
      let u2 = u0;
      let l2 = u0;
      let u3 = u0;
      let l3 = u0;
      for (let right = b; right < b + strip; right += 32, left += 32) {
        const top = v128.load(left);
        const bottom = v128.load(left, 16);
        let factor = v128.load64_splat(right);
        u0 = f64x2.add(u0, f64x2.mul(top, factor));
        l0 = f64x2.add(l0, f64x2.mul(bottom, factor));
        factor = v128.load64_splat(right, 8);
        u1 = f64x2.add(u1, f64x2.mul(top, factor));
        l1 = f64x2.add(l1, f64x2.mul(bottom, factor));
        factor = v128.load64_splat(right, 16);
        u2 = f64x2.add(u2, f64x2.mul(top, factor));
        l2 = f64x2.add(l2, f64x2.mul(bottom, factor));
        factor = v128.load64_splat(right, 24);
        u3 = f64x2.add(u3, f64x2.mul(top, factor));
        l3 = f64x2.add(l3, f64x2.mul(bottom, factor));
      }
      const target = at(c, m, i, j);
      subtractFour(target, u0, l0);
      subtractFour(target + step, u1, l1);
      subtractFour(target + 2 * step, u2, l2);
      subtractFour(target + 3 * step, u3, l3);
    }
  }
}

/** Bytes of scratch memory that a front of order m needs. */
export function scratchBytes(m: i32): i32 {
  return 2 * 8 * PANEL * (m + 4);
}

/**
 * Eliminates the first `pivots` unknowns of a symmetric front, of which the lower triangle is given, leaving L with 1/D on
 * its diagonal. False if a pivot is too small to be safe without interchanges.
 */
export function factorSymmetric(front: usize, m: i32, pivots: i32, scratch: usize): bool {
  const step = (<usize>m) << 3;
  const second = scratch + <usize>(scratchBytes(m) >> 1);
  for (let first = 0; first < pivots; first += PANEL) {
    const end = min(pivots, first + PANEL);
    for (let k = first; k < end; k++) {
      for (let j = first; j < k; j++)
        store<f64>(at(scratch, 0, j - first, 0), load<f64>(at(front, m, k, j)) / load<f64>(at(front, m, j, j)));
      subtractProduct(at(front, m, k, k), at(front, m, k, first), step, scratch, k - first, m - k);
      if (!(abs(load<f64>(at(front, m, k, k))) > NOISE)) return false;
    }
    // The panel still holds L D.
    pack(second, at(front, m, end, first), m - end, end - first, 8, step);
    for (let k = first; k < end; k++) {
      const inverse = 1 / load<f64>(at(front, m, k, k));
      store<f64>(at(front, m, k, k), inverse);
      const largest = rescale(at(front, m, k + 1, k), inverse, m - k - 1);
      if (!(largest * largest * abs(inverse) < GROWTH)) return false;
    }
    pack(scratch, at(front, m, end, first), m - end, end - first, 8, step);
    update(at(front, m, end, end), m, m - end, m - end, end - first, scratch, second, true);
  }
  return true;
}

/** Swaps two rows or two columns, and their names. */
function swap(one: usize, other: usize, count: i32, step: usize, names: usize, i: i32, j: i32): void {
  for (; count > 0; count--, one += step, other += step) {
    const held = load<f64>(one);
    store<f64>(one, load<f64>(other));
    store<f64>(other, held);
  }
  const name = load<i32>(names + ((<usize>i) << 2));
  store<i32>(names + ((<usize>i) << 2), load<i32>(names + ((<usize>j) << 2)));
  store<i32>(names + ((<usize>j) << 2), name);
}

/** The fully summed row on which column k can pivot, the diagonal if it is not much worse; −1 if there is none. */
function pivotRow(front: usize, m: i32, summed: i32, k: i32): i32 {
  let best = k;
  let inside: f64 = 0;
  let outside: f64 = 0;
  for (let i = k, entry = at(front, m, k, k); i < m; i++, entry += 8) {
    const size = abs(load<f64>(entry));
    if (i >= summed) outside = size > outside ? size : outside;
    else if (size > inside) {
      inside = size;
      best = i;
    }
  }
  if (!(inside > NOISE && inside >= THRESHOLD * outside)) return -1;
  return abs(load<f64>(at(front, m, k, k))) >= 0.5 * inside ? k : best;
}

/**
 * LU with threshold pivoting among the `summed` rows and columns, whose names move with them. A column with no safe pivot is
 * put last, for the parent front to take. Leaves 1/U on the diagonal, and returns the number of pivots taken.
 */
export function factorGeneral(front: usize, m: i32, summed: i32, rows: usize, columns: usize, scratch: usize): i32 {
  const step = (<usize>m) << 3;
  const second = scratch + <usize>(scratchBytes(m) >> 1);
  let k = 0;
  for (let candidates = summed; k < candidates;) {
    const first = k;
    const end = min(candidates, first + PANEL);
    const corner = at(front, m, first, first);
    for (; k < end; k++) {
      substitute(at(front, m, first, k), corner, step, k - first, m - first);
      const row = pivotRow(front, m, summed, k);
      if (row < 0) break;
      if (row !== k) swap(at(front, m, k, 0), at(front, m, row, 0), m, step, rows, k, row);
      const inverse = 1 / load<f64>(at(front, m, k, k));
      store<f64>(at(front, m, k, k), inverse);
      rescale(at(front, m, k + 1, k), inverse, m - k - 1);
    }
    if (k > first) {
      // A column that had no pivot is up to date already.
      const next = min(k + 1, end);
      for (let j = next; j < m; j++) substitute(at(front, m, first, j), corner, step, k - first, k - first);
      pack(scratch, at(front, m, k, first), m - k, k - first, 8, step);
      pack(second, at(front, m, first, next), m - next, k - first, step, 8);
      update(at(front, m, k, next), m, m - k, m - next, k - first, scratch, second, false);
    }
    if (k < end) {
      candidates--;
      swap(at(front, m, 0, k), at(front, m, 0, candidates), m, 8, columns, k, candidates);
    }
  }
  return k;
}

/** Copies a block of a front into consecutive columns; with `lower`, only from the diagonal down. */
export function copyBlock(to: usize, from: usize, m: i32, rows: i32, columns: i32, lower: bool): void {
  for (let j = 0; j < columns; j++) {
    let target = at(to, rows, lower ? j : 0, j);
    let source = at(from, m, lower ? j : 0, j);
    let count = lower ? rows - j : rows;
    for (; count > 1; count -= 2, source += 16, target += 16) v128.store(target, v128.load(source));
    if (count > 0) store<f64>(target, load<f64>(source));
  }
}

/** Adds a child's update of the given order to a front. The maps give the front's row and column for each of the child's. */
export function extendAdd(
  front: usize,
  m: i32,
  child: usize,
  order: i32,
  rowMap: usize,
  columnMap: usize,
  lower: bool,
): void {
  for (let j = 0; j < order; j++) {
    const column = at(front, m, 0, load<i32>(columnMap + ((<usize>j) << 2)));
    for (let i = lower ? j : 0, entry = at(child, order, i, j); i < order; i++, entry += 8) {
      const target = column + ((<usize>load<i32>(rowMap + ((<usize>i) << 2))) << 3);
      store<f64>(target, load<f64>(target) + load<f64>(entry));
    }
  }
}

function gather(work: usize, vector: usize, names: usize, from: i32, to: i32): void {
  for (let i = <usize>from; i < <usize>to; i++)
    store<f64>(work + (i << 3), load<f64>(vector + ((<usize>load<i32>(names + (i << 2))) << 3)));
}

function scatter(work: usize, vector: usize, names: usize, count: i32): void {
  for (let i: usize = 0; i < <usize>count; i++)
    store<f64>(vector + ((<usize>load<i32>(names + (i << 2))) << 3), load<f64>(work + (i << 3)));
}

/** One front's part of L z = b, in place in b. */
export function forward(factors: usize, m: i32, pivots: i32, rows: usize, b: usize, work: usize): void {
  gather(work, b, rows, 0, m);
  substitute(work, factors, (<usize>m) << 3, pivots, m);
  scatter(work, b, rows, m);
}

/** One front's part of D Lᵀ x = z, in place. */
export function backwardSymmetric(factors: usize, m: i32, pivots: i32, rows: usize, x: usize, work: usize): void {
  gather(work, x, rows, 0, m);
  for (let k = pivots - 1; k >= 0; k--) {
    const own = at(work, 0, k, 0);
    store<f64>(
      own,
      load<f64>(own) * load<f64>(at(factors, m, k, k)) - dot(at(factors, m, k + 1, k), own + 8, m - k - 1),
    );
  }
  scatter(work, x, rows, pivots);
}

/** One front's part of U x = z. The rows of U right of the pivot block follow the front's pivot columns. */
export function backwardGeneral(
  factors: usize,
  m: i32,
  pivots: i32,
  rows: usize,
  columns: usize,
  z: usize,
  x: usize,
  work: usize,
): void {
  gather(work, z, rows, 0, pivots);
  gather(work, x, columns, pivots, m);
  const right = at(factors, m, 0, pivots);
  subtractProduct(work, right, (<usize>pivots) << 3, at(work, 0, pivots, 0), m - pivots, pivots);
  for (let k = pivots - 1; k >= 0; k--) {
    const value = load<f64>(at(work, 0, k, 0)) * load<f64>(at(factors, m, k, k));
    store<f64>(at(work, 0, k, 0), value);
    subtractMultiple(work, at(factors, m, 0, k), value, k);
  }
  scatter(work, x, columns, pivots);
}
