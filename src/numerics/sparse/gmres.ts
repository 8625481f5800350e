/** Y. Saad and M. H. Schultz, GMRES: a generalized minimal residual algorithm for solving nonsymmetric linear systems. */

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addMultiple(out: Float64Array, factor: number, v: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * v[i];
}

function normalise(v: Float64Array): number {
  const length = Math.sqrt(dot(v, v));
  for (let i = 0; i < v.length; i++) v[i] /= length;
  return length;
}

/** Solves A x = b until the residual has fallen by `reduction`, or for `most` iterations. `apply` returns a new array. */
export function gmres(
  apply: (v: Float64Array) => Float64Array,
  b: Float64Array,
  reduction: number,
  most: number,
): { x: Float64Array; iterations: number } {
  const basis: Float64Array[] = [b.slice()];
  const start = normalise(basis[0]);
  if (!(start > 0)) return { x: b.slice(), iterations: 0 };
  const [triangle, rotations]: number[][][] = [[], []];
  const rhs = [start];
  for (let k = 0; k < most && Math.abs(rhs[k]) > reduction * start; k++) {
    const next = apply(basis[k]);
    const column = basis.map((earlier) => {
      const overlap = dot(next, earlier);
      addMultiple(next, -overlap, earlier);
      return overlap;
    });
    const below = normalise(next);
    rotations.forEach(([c, s], i) => {
      [column[i], column[i + 1]] = [c * column[i] + s * column[i + 1], c * column[i + 1] - s * column[i]];
    });
    const length = Math.hypot(column[k], below);
    rotations.push([column[k] / length, below / length]);
    rhs.push((-below / length) * rhs[k]);
    rhs[k] *= column[k] / length;
    column[k] = length;
    triangle.push(column);
    basis.push(next);
  }
  const x = new Float64Array(b.length);
  for (let k = triangle.length - 1; k >= 0; k--) {
    const weight = rhs[k] / triangle[k][k];
    for (let i = 0; i < k; i++) rhs[i] -= weight * triangle[k][i];
    addMultiple(x, weight, basis[k]);
  }
  return { x, iterations: triangle.length };
}
