// AssemblyScript: the loops over compressed rows, which run about three times as fast without JavaScript's checks of
// bounds. All addresses are in bytes. A matrix is three of them: its row starts, its columns and its values.

/** A pivot below this share of its diagonal entry, as the last of a singular matrix is, is replaced by that entry. */
const TINY_PIVOT: f64 = 1e-10;

function whole(array: usize, i: i32): i32 {
  return load<i32>(array + ((<usize>i) << 2));
}

function real(array: usize, i: i32): f64 {
  return load<f64>(array + ((<usize>i) << 3));
}

/** The weights of a transfer between grids are in single precision. */
function weight(array: usize, i: i32): f64 {
  return <f64>load<f32>(array + ((<usize>i) << 2));
}

function putWhole(array: usize, i: i32, value: i32): void {
  store<i32>(array + ((<usize>i) << 2), value);
}

function put(array: usize, i: i32, value: f64): void {
  store<f64>(array + ((<usize>i) << 3), value);
}

/** Three entries of a row from `entry` on, times x. Most rows in the plane have three on each side of the diagonal. */
function three(columns: usize, values: usize, entry: i32, x: usize): f64 {
  const names = columns + ((<usize>entry) << 2);
  const at = values + ((<usize>entry) << 3);
  const first = load<f64>(at) * real(x, load<i32>(names));
  return first + load<f64>(at, 8) * real(x, load<i32>(names, 4)) + load<f64>(at, 16) * real(x, load<i32>(names, 8));
}

/** b − (A x) in the row that has the entries from `entry` up to `end`. */
function rowDefect(columns: usize, values: usize, entry: i32, end: i32, b: f64, x: usize): f64 {
  if (end - entry === 7) {
    const sides = inline.always(three(columns, values, entry, x)) + inline.always(three(columns, values, entry + 4, x));
    return b - real(values, entry + 3) * real(x, whole(columns, entry + 3)) - sides;
  }
  for (; entry < end; entry++) b -= real(values, entry) * real(x, whole(columns, entry));
  return b;
}

/** out = A x */
export function multiply(size: i32, starts: usize, columns: usize, values: usize, x: usize, out: usize): void {
  for (let row = 0, entry = 0; row < size; row++) {
    let sum: f64 = 0;
    for (const end = whole(starts, row + 1); entry < end; entry++)
      sum += real(values, entry) * real(x, whole(columns, entry));
    put(out, row, sum);
  }
}

/** out = T x for a transfer T, or out += T x if `adding` is not 0. */
export function transfer(
  size: i32,
  starts: usize,
  columns: usize,
  weights: usize,
  x: usize,
  out: usize,
  adding: i32,
): void {
  for (let row = 0, entry = 0; row < size; row++) {
    let sum: f64 = adding ? real(out, row) : 0;
    for (const end = whole(starts, row + 1); entry < end; entry++)
      sum += weight(weights, entry) * real(x, whole(columns, entry));
    put(out, row, sum);
  }
}

/** out = b − A x */
export function defect(size: i32, starts: usize, columns: usize, values: usize, b: usize, x: usize, out: usize): void {
  for (let row = 0; row < size; row++)
    put(
      out,
      row,
      inline.always(rowDefect(columns, values, whole(starts, row), whole(starts, row + 1), real(b, row), x)),
    );
}

/** Writes the transpose of a transfer, of `width` rows, to arrays that hold zeros. */
export function transpose(
  size: i32,
  starts: usize,
  columns: usize,
  values: usize,
  width: i32,
  outStarts: usize,
  outColumns: usize,
  outValues: usize,
): void {
  for (let entry = whole(starts, size) - 1; entry >= 0; entry--)
    putWhole(outStarts, whole(columns, entry), whole(outStarts, whole(columns, entry)) + 1);
  for (let row = 0; row < width; row++) putWhole(outStarts, row + 1, whole(outStarts, row + 1) + whole(outStarts, row));
  for (let row = size - 1; row >= 0; row--) {
    for (let entry = whole(starts, row); entry < whole(starts, row + 1); entry++) {
      const to = whole(outStarts, whole(columns, entry)) - 1;
      putWhole(outStarts, whole(columns, entry), to);
      putWhole(outColumns, to, row);
      putWhole(outValues, to, whole(values, entry));
    }
  }
}

/** The values of C = R A P, whose pattern holds every entry of the product. `sums` is a row of zeros, and stays so. */
export function galerkin(
  size: i32,
  rStarts: usize,
  rColumns: usize,
  rValues: usize,
  aStarts: usize,
  aColumns: usize,
  aValues: usize,
  pStarts: usize,
  pColumns: usize,
  pValues: usize,
  cStarts: usize,
  cColumns: usize,
  cValues: usize,
  sums: usize,
): void {
  for (let row = 0; row < size; row++) {
    for (let r = whole(rStarts, row), lastChild = whole(rStarts, row + 1); r < lastChild; r++) {
      const child = whole(rColumns, r);
      const share = weight(rValues, r);
      for (let a = whole(aStarts, child), last = whole(aStarts, child + 1); a < last; a++) {
        const part = share * real(aValues, a);
        if (part === 0) continue;
        const column = whole(aColumns, a);
        for (let p = whole(pStarts, column), end = whole(pStarts, column + 1); p < end; p++) {
          const parent = whole(pColumns, p);
          put(sums, parent, real(sums, parent) + part * weight(pValues, p));
        }
      }
    }
    for (let entry = whole(cStarts, row); entry < whole(cStarts, row + 1); entry++) {
      put(cValues, entry, real(sums, whole(cColumns, entry)));
      put(sums, whole(cColumns, entry), 0);
    }
  }
}

/**
 * Incomplete LU, in place on a copy of the values, with the reciprocals of the pivots on the diagonal. If `lumped` is the
 * number of components and not 0, fill that has no place goes to the same component at the row's own node.
 * `entryAt` is a row of work that first holds −1.
 */
export function factor(
  size: i32,
  starts: usize,
  columns: usize,
  factors: usize,
  diagonal: usize,
  entryAt: usize,
  lumped: i32,
): void {
  for (let row = 0; row < size; row++) {
    const start = whole(starts, row);
    const end = whole(starts, row + 1);
    const own = whole(diagonal, row);
    const given = real(factors, own);
    for (let entry = start; entry < end; entry++) putWhole(entryAt, whole(columns, entry), entry);
    for (let entry = start; entry < own; entry++) {
      const earlier = whole(columns, entry);
      const multiplier = real(factors, entry) * real(factors, whole(diagonal, earlier));
      put(factors, entry, multiplier);
      if (multiplier === 0) continue;
      for (let upper = whole(diagonal, earlier) + 1, last = whole(starts, earlier + 1); upper < last; upper++) {
        let target = whole(entryAt, whole(columns, upper));
        if (target < start || target >= end) {
          if (lumped === 0) continue;
          target = whole(entryAt, row - (row % lumped) + (whole(columns, upper) % lumped));
          if (target <= entry || target >= end) continue;
        }
        put(factors, target, real(factors, target) - multiplier * real(factors, upper));
      }
    }
    const pivot = real(factors, own);
    put(factors, own, 1 / (abs(pivot) > TINY_PIVOT * abs(given) ? pivot : given));
  }
}

/** x += (LU)⁻¹ (b − A x). The residual is formed within the forward sweep, while that waits for the previous row. */
export function relax(
  size: i32,
  starts: usize,
  columns: usize,
  factors: usize,
  diagonal: usize,
  values: usize,
  b: usize,
  x: usize,
  work: usize,
): void {
  for (let row = 0; row < size; row++) {
    const sum = inline.always(rowDefect(columns, values, whole(starts, row), whole(starts, row + 1), real(b, row), x));
    put(work, row, inline.always(forward(row, starts, columns, factors, diagonal, sum, work)));
  }
  for (let row = size - 1; row >= 0; row--)
    put(x, row, real(x, row) + inline.always(backward(row, starts, columns, factors, diagonal, work)));
}

/** The unknown of one row of L, whose right side is `sum`. */
function forward(row: i32, starts: usize, columns: usize, factors: usize, diagonal: usize, sum: f64, x: usize): f64 {
  const own = whole(diagonal, row);
  let entry = whole(starts, row);
  if (own - entry === 3) return sum - inline.always(three(columns, factors, entry, x));
  for (; entry < own; entry++) sum -= real(factors, entry) * real(x, whole(columns, entry));
  return sum;
}

/** Solves one row of U in place, and returns its unknown. The nearest neighbour comes last, since it is the one to wait for. */
function backward(row: i32, starts: usize, columns: usize, factors: usize, diagonal: usize, x: usize): f64 {
  const own = whole(diagonal, row);
  let sum = real(x, row);
  let entry = whole(starts, row + 1) - 1;
  if (entry - own === 3) {
    sum -= real(factors, entry) * real(x, whole(columns, entry));
    sum -= real(factors, own + 2) * real(x, whole(columns, own + 2));
    sum -= real(factors, own + 1) * real(x, whole(columns, own + 1));
  } else for (; entry > own; entry--) sum -= real(factors, entry) * real(x, whole(columns, entry));
  sum *= real(factors, own);
  put(x, row, sum);
  return sum;
}

/** out = (LU)⁻¹ b; the two may be the same array. */
export function substitute(
  size: i32,
  starts: usize,
  columns: usize,
  factors: usize,
  diagonal: usize,
  b: usize,
  out: usize,
): void {
  for (let row = 0; row < size; row++)
    put(out, row, inline.always(forward(row, starts, columns, factors, diagonal, real(b, row), out)));
  for (let row = size - 1; row >= 0; row--) inline.always(backward(row, starts, columns, factors, diagonal, out));
}

/** y += scale · x */
export function accumulate(size: i32, y: usize, scale: f64, x: usize): void {
  for (let i = 0; i < size; i++) put(y, i, real(y, i) + scale * real(x, i));
}
