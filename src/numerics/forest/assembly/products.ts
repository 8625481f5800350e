// AssemblyScript: sums over the modes and quadrature points of one cell, in two-lane SIMD. A table holds, for each point,
// the values and the two derivatives of the modes, each row padded to `n` entries, a multiple of four. Addresses are in bytes.

/** The first `width` derivatives of a polynomial at each point, three places to a point. */
export function evaluate(table: usize, n: i32, count: i32, width: i32, coefficients: usize, out: usize): void {
  const row = (<usize>n) << 3;
  for (let q = 0; q < count; q++, table += 3 * row, out += 24) {
    let value = f64x2.splat(0);
    let along = value;
    let across = value;
    if (width === 1) {
      for (let i: usize = 0; i < row; i += 16)
        value = f64x2.add(value, f64x2.mul(v128.load(coefficients + i), v128.load(table + i)));
    } else {
      for (let i: usize = 0; i < row; i += 16) {
        const c = v128.load(coefficients + i);
        value = f64x2.add(value, f64x2.mul(c, v128.load(table + i)));
        along = f64x2.add(along, f64x2.mul(c, v128.load(table + row + i)));
        across = f64x2.add(across, f64x2.mul(c, v128.load(table + 2 * row + i)));
      }
    }
    store<f64>(out, f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1));
    store<f64>(out, f64x2.extract_lane(along, 0) + f64x2.extract_lane(along, 1), 8);
    store<f64>(out, f64x2.extract_lane(across, 0) + f64x2.extract_lane(across, 1), 16);
  }
}

/** The transpose of `evaluate`. */
export function integrate(table: usize, n: i32, count: i32, width: i32, weights: usize, out: usize): void {
  const row = (<usize>n) << 3;
  for (let i: usize = 0; i < row; i += 32) {
    let low = f64x2.splat(0);
    let high = low;
    for (let q = 0; q < count; q++) {
      for (let d = 0; d < width; d++) {
        const weight = v128.load64_splat(weights + ((<usize>(3 * q + d)) << 3));
        const entry = table + <usize>(3 * q + d) * row + i;
        low = f64x2.add(low, f64x2.mul(weight, v128.load(entry)));
        high = f64x2.add(high, f64x2.mul(weight, v128.load(entry, 16)));
      }
    }
    v128.store(out + i, low);
    v128.store(out + i, high, 16);
  }
}

/** out[i][j] = Σ_q Σ_a Σ_b test[q][a][i] factors[q][a][b] trial[q][b][j], with nine factors to a point and a < width. */
export function couple(
  test: usize,
  m: i32,
  trial: usize,
  n: i32,
  count: i32,
  width: i32,
  factors: usize,
  work: usize,
  out: usize,
): void {
  const row = (<usize>n) << 3;
  for (let q = 0, to = work; q < count; q++, trial += 3 * row, factors += 72) {
    for (let a = 0, at = factors; a < width; a++, to += row, at += 24) {
      const first = v128.load64_splat(at);
      const second = v128.load64_splat(at, 8);
      const third = v128.load64_splat(at, 16);
      for (let j: usize = 0; j < row; j += 16) {
        const slopes = f64x2.add(
          f64x2.mul(second, v128.load(trial + row + j)),
          f64x2.mul(third, v128.load(trial + 2 * row + j)),
        );
        v128.store(to + j, f64x2.add(slopes, f64x2.mul(first, v128.load(trial + j))));
      }
    }
  }
  const step = (<usize>m) << 3;
  multiply(test, m, width === 1 ? 3 * step : step, work, n, count * width, out);
}

/** out[i][j] = Σ_k test[k][i] work[k][j] for k < depth. The rows of `test` are `stride` bytes apart. */
export function multiply(test: usize, m: i32, stride: usize, work: usize, n: i32, depth: i32, out: usize): void {
  const row = (<usize>n) << 3;
  const end = work + <usize>depth * row;
  for (let i = 0; i < m; i += 4) {
    for (let j: usize = 0; j < row; j += 32) {
      let a0 = f64x2.splat(0);
      let b0 = a0;
      let a1 = a0;
      let b1 = a0;
      let a2 = a0;
      let b2 = a0;
      let a3 = a0;
      let b3 = a0;
      for (let left = test + ((<usize>i) << 3), right = work + j; right < end; left += stride, right += row) {
        const low = v128.load(right);
        const high = v128.load(right, 16);
        let factor = v128.load64_splat(left);
        a0 = f64x2.add(a0, f64x2.mul(low, factor));
        b0 = f64x2.add(b0, f64x2.mul(high, factor));
        factor = v128.load64_splat(left, 8);
        a1 = f64x2.add(a1, f64x2.mul(low, factor));
        b1 = f64x2.add(b1, f64x2.mul(high, factor));
        factor = v128.load64_splat(left, 16);
        a2 = f64x2.add(a2, f64x2.mul(low, factor));
        b2 = f64x2.add(b2, f64x2.mul(high, factor));
        factor = v128.load64_splat(left, 24);
        a3 = f64x2.add(a3, f64x2.mul(low, factor));
        b3 = f64x2.add(b3, f64x2.mul(high, factor));
      }
      const target = out + <usize>i * row + j;
      storeFour(target, a0, b0);
      storeFour(target + row, a1, b1);
      storeFour(target + 2 * row, a2, b2);
      storeFour(target + 3 * row, a3, b3);
    }
  }
}

function storeFour(at: usize, low: v128, high: v128): void {
  v128.store(at, low);
  v128.store(at, high, 16);
}
