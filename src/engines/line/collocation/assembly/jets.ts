// AssemblyScript: a spline and its derivatives at the Gauss points of every cell, in two-lane SIMD. Addresses are in bytes.

function real(array: usize, i: i32): f64 {
  return load<f64>(array + ((<usize>i) << 3));
}

/** Pair q of `local` holds the coefficient of R_q and its rate. */
function pair(local: usize, q: i32): usize {
  return local + ((<usize>q) << 4);
}

/** c_end ← c_end + share (c_next − c_end), and its rate by the product rule. */
function share(end: usize, next: usize, weight: f64, weightRate: f64): void {
  const gap = f64x2.sub(v128.load(next), v128.load(end));
  const moved = f64x2.add(f64x2.mul(f64x2.splat(weight), gap), f64x2(0, weightRate * f64x2.extract_lane(gap, 0)));
  v128.store(end, f64x2.add(v128.load(end), moved));
}

/**
 * For each point in turn, `inputs` numbers apart from `out` on: x, and then u, u_x, u_xx and u_t of each field.
 * `mesh` holds four numbers for each break point: x, its velocity, its share and the share's rate. `rule` holds, for each
 * Gauss point, its s and then R_q, R_q' and R_q'' for each q. On a moving mesh u_t is the change along a point, less v u_x.
 */
export function jets(
  cells: i32,
  degree: i32,
  stride: i32,
  fields: i32,
  isBernstein: bool,
  rule: usize,
  mesh: usize,
  y: usize,
  yp: usize,
  local: usize,
  inputs: i32,
  out: usize,
): void {
  const end = pair(local, degree + 1);
  for (let cell = 0; cell < cells; cell++, mesh += 32) {
    const h = load<f64>(mesh, 32) - load<f64>(mesh);
    const stretch = f64x2(1 / h, 1 / (h * h));
    for (let c = 0; c < fields; c++) {
      const first = cell * stride * fields + c;
      // Taking out a constant first keeps the derivatives on a tiny cell free of the rounding of u itself.
      const level = isBernstein ? real(y, first) : 0;
      for (let q = 0, i = first; q <= degree; q++, i += fields)
        v128.store(pair(local, q), f64x2(real(y, i) - level, real(yp, i)));
      if (isBernstein) {
        share(local, local + 16, 1 - load<f64>(mesh, 16), -load<f64>(mesh, 24));
        share(end - 16, end - 32, load<f64>(mesh, 48), load<f64>(mesh, 56));
      }
      let row = out + ((<usize>(cell * (degree - 1) * inputs)) << 3);
      for (let point = 1, shape = rule; point < degree; point++, row += (<usize>inputs) << 3) {
        const s = load<f64>(shape);
        let valueAndRate = f64x2.splat(0);
        let derivatives = f64x2.splat(0);
        shape += 8;
        for (let at = local; at < end; at += 16, shape += 24) {
          valueAndRate = f64x2.add(valueAndRate, f64x2.mul(v128.load64_splat(shape), v128.load(at)));
          derivatives = f64x2.add(derivatives, f64x2.mul(v128.load(shape, 8), v128.load64_splat(at)));
        }
        derivatives = f64x2.mul(derivatives, stretch);
        const velocity = (1 - s) * load<f64>(mesh, 8) + s * load<f64>(mesh, 40);
        const own = row + ((<usize>c) << 5);
        store<f64>(row, load<f64>(mesh) + s * h);
        store<f64>(own, level + f64x2.extract_lane(valueAndRate, 0), 8);
        v128.store(own, derivatives, 16);
        store<f64>(own, f64x2.extract_lane(valueAndRate, 1) - velocity * f64x2.extract_lane(derivatives, 0), 32);
      }
    }
  }
}
