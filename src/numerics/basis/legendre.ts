/**
 * The Legendre polynomials P_0 … P_degree and their derivatives at s in [−1, 1]: entry d · (degree + 1) + j is the d-th
 * derivative of P_j. From (j + 1) P_(j+1) = (2j + 1) s P_j − j P_(j−1) and P'_(j+1) = P'_(j−1) + (2j + 1) P_j.
 */
export function legendreAt(degree: number, s: number, derivatives = 0): Float64Array {
  const width = degree + 1;
  const table = new Float64Array((derivatives + 1) * width);
  table[0] = 1;
  for (let j = 0; j < degree; j++) {
    table[j + 1] = ((2 * j + 1) * s * table[j] - (j > 0 ? j * table[j - 1] : 0)) / (j + 1);
  }
  for (let row = width; row < table.length; row += width) {
    for (let j = 0; j < degree; j++) {
      table[row + j + 1] = (j > 0 ? table[row + j - 1] : 0) + (2 * j + 1) * table[row - width + j];
    }
  }
  return table;
}

/** The zeros of the given derivative of P_degree, increasing. Those of each derivative lie between those of the last. */
export function legendreZeros(degree: number, derivative = 0): Float64Array {
  const width = degree + 1;
  const outer = derivative > 0 ? legendreZeros(degree, derivative - 1) : undefined;
  return Float64Array.from({ length: Math.max(0, degree - derivative) }, (_, i) => {
    let s = outer ? (outer[i] + outer[i + 1]) / 2 : -Math.cos((Math.PI * (i + 0.75)) / (degree + 0.5));
    for (let iteration = 0, step = 1; iteration < 30 && Math.abs(step) > 1e-16; iteration++) {
      const table = legendreAt(degree, s, derivative + 1);
      step = table[derivative * width + degree] / table[(derivative + 1) * width + degree];
      s -= step;
    }
    return s;
  });
}
