// AssemblyScript: the factors and solves of `almost-block-diagonal.ts`, in two-lane SIMD. Addresses are in bytes. From
// address 0 on stand the entries, the rows' scales, the order of the rows and that of the columns, and then two vectors.

let blocks: i32, height: i32, overlap: i32, top: i32, width: i32, size: i32;
let scales: usize, rowOrder: usize, columnOrder: usize, given: usize, work: usize;

/** Describes the matrix that the memory holds. */
export function shape(blockCount: i32, blockHeight: i32, sharedColumns: i32, topRows: i32): void {
  blocks = blockCount;
  height = blockHeight;
  overlap = sharedColumns;
  top = topRows;
  width = height + overlap;
  size = blocks * height + overlap;
  scales = (<usize>size * <usize>width) << 3;
  rowOrder = real(scales, size);
  columnOrder = whole(rowOrder, size);
  given = whole(columnOrder, size);
  work = real(given, size);
}

function real(array: usize, i: i32): usize {
  return array + ((<usize>i) << 3);
}

function whole(array: usize, i: i32): usize {
  return array + ((<usize>i) << 2);
}

/** The address of an entry, in a row whose first column is `first`. */
function entry(row: i32, first: i32, column: i32): usize {
  return real(0, row * width + column - first);
}

/** Σ a_j x_j. */
function dot(a: usize, x: usize, count: i32): f64 {
  let sum = f64x2.splat(0);
  for (; count > 3; count -= 4, a += 32, x += 32) {
    const near = f64x2.mul(v128.load(a), v128.load(x));
    sum = f64x2.add(sum, f64x2.add(near, f64x2.mul(v128.load(a, 16), v128.load(x, 16))));
  }
  let rest: f64 = 0;
  for (; count > 0; count--, a += 8, x += 8) rest += load<f64>(a) * load<f64>(x);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1) + rest;
}

function swap<T>(a: usize, b: usize): void {
  const held = load<T>(a);
  store<T>(a, load<T>(b));
  store<T>(b, held);
}

function scaleRows(): void {
  for (let row = 0; row < size; row++) {
    const from = entry(row, 0, 0);
    const to = real(from, row < top || row >= top + blocks * height ? overlap : width);
    let sum: f64 = 0;
    for (let at = from; at < to; at += 8) sum += abs(load<f64>(at));
    const scale = 1 / sum;
    for (let at = from; at < to; at += 8) store<f64>(at, scale * load<f64>(at));
    store<f64>(real(scales, row), scale);
    store<i32>(whole(rowOrder, row), row);
    store<i32>(whole(columnOrder, row), row);
  }
}

/** Row k is left over from the block before, whose first column is `earlier`. */
function pivotOnColumns(k: i32, earlier: i32, first: i32, endRow: i32): void {
  let best = k;
  for (let j = k + 1; j < first + overlap; j++)
    if (abs(load<f64>(entry(k, earlier, j))) > abs(load<f64>(entry(k, earlier, best)))) best = j;
  if (best === k) return;
  for (let row = first === 0 ? 0 : earlier + top; row < endRow; row++) {
    const own = row < first + top ? earlier : first;
    swap<f64>(entry(row, own, k), entry(row, own, best));
  }
  swap<i32>(whole(columnOrder, k), whole(columnOrder, best));
}

function pivotOnRows(k: i32, first: i32, endRow: i32): void {
  let best = k;
  let largest = abs(load<f64>(entry(k, first, k)));
  for (let row = k + 1; row < endRow; row++) {
    const candidate = abs(load<f64>(entry(row, first, k)));
    if (!(candidate > largest)) continue;
    best = row;
    largest = candidate;
  }
  if (best === k) return;
  for (let j = 0; j < width; j++) swap<f64>(entry(k, 0, j), entry(best, 0, j));
  swap<i32>(whole(rowOrder, k), whole(rowOrder, best));
}

/** Keeps the multiplier at `target`, and takes that multiple of the `count` entries after `pivot` from those after it. */
function eliminate(target: usize, pivot: usize, count: i32): void {
  const multiplier = load<f64>(target) * load<f64>(pivot);
  store<f64>(target, multiplier);
  if (multiplier === 0) return;
  const both = f64x2.splat(multiplier);
  for (; count > 1; count -= 2, target += 16, pivot += 16)
    v128.store(target, f64x2.sub(v128.load(target, 8), f64x2.mul(both, v128.load(pivot, 8))), 8);
  if (count > 0) store<f64>(target, load<f64>(target, 8) - multiplier * load<f64>(pivot, 8), 8);
}

/** Overwrites the entries with P A Q = L U, pivots inverted. False if the matrix is singular or not finite. */
export function factor(): bool {
  scaleRows();
  for (let block = 0; block <= blocks; block++) {
    const first = block * height;
    const earlier = max(0, first - height);
    const endRow = min(size, first + top + height);
    for (let k = first; k < (block < blocks ? first + height : size); k++) {
      const leftOver = k < first + top;
      if (leftOver) pivotOnColumns(k, earlier, first, endRow);
      else pivotOnRows(k, first, endRow);
      const pivot = entry(k, leftOver ? earlier : first, k);
      const inverse = 1 / load<f64>(pivot);
      if (!isFinite(inverse)) return false;
      store<f64>(pivot, inverse);
      const count = min(size, first + (leftOver ? overlap : width)) - k - 1;
      for (let row = k + 1; row < endRow; row++)
        inline.always(eliminate(entry(row, row < first + top ? earlier : first, k), pivot, count));
    }
  }
  return true;
}

/** In place, on the first of the two vectors. */
export function solve(): void {
  for (let row = 0, first = 0; row < size; row++) {
    if (row === first + top + height) first += height;
    const source = load<i32>(whole(rowOrder, row));
    const scaled = load<f64>(real(given, source)) * load<f64>(real(scales, source));
    store<f64>(real(work, row), scaled - inline.always(dot(entry(row, 0, 0), real(work, first), row - first)));
  }
  for (let row = size - 1, first = blocks * height; row >= 0; row--) {
    if (row < first + top && first > 0) first -= height;
    const end = row < top ? overlap : min(size, first + width);
    const pivot = entry(row, first, row);
    const own = real(work, row);
    // The newest value comes last and alone: a wide load of it would wait for its store.
    const far = inline.always(dot(pivot + 16, own + 16, end - row - 2));
    const near = row + 1 < end ? load<f64>(pivot, 8) * load<f64>(own, 8) : 0;
    const value = (load<f64>(own) - far - near) * load<f64>(pivot);
    store<f64>(own, value);
    store<f64>(real(given, load<i32>(whole(columnOrder, row))), value);
  }
}
