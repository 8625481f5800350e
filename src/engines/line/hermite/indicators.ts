/** The error indicators of Moore and Rangelova: each element's next two bubbles, found from the residual alone. */
import type { LineField } from '../../../field/field.js';
import { derivativeOf, normOf } from '../../../field/line.js';
import { Points } from '../points.js';
import { bubbleSize, functionsAtGauss } from './basis.js';
import type { Equations } from './equations.js';
import type { HermiteSpace } from './space.js';
import type { GalerkinSystem } from './system.js';

export type Norm = 'l2' | 'h2';

/** For each element and field, four coefficients: those of Φ_(p−1) and Φ_p in U, and those of Φ_(p+1) and Φ_(p+2) in its error. */
export type Bubbles = Float64Array;

/** The coefficient of Φ_i, which for i = 2 and 3 is that of the matching Legendre polynomial in U_ss. */
function coefficientOf(
  { width, components: n }: HermiteSpace,
  local: Float64Array,
  k: number,
  c: number,
  i: number,
): number {
  const of = (q: number): number => local[(k * width + q) * n + c];
  if (i > 3) return of(i);
  return i === 3 ? Math.sqrt(1.5) * (of(1) + of(3) - of(2)) : i === 2 ? (of(3) - of(1)) / Math.SQRT2 : NaN;
}

/** With the next two taken to go on falling as the last four did, by a factor between 1 and 10. */
export function extrapolated(space: HermiteSpace, local: Float64Array): Bubbles {
  const bubbles = new Float64Array(4 * space.components * space.grid.elements.length);
  space.grid.elements.forEach(({ degree }, k) => {
    for (let c = 0; c < space.components; c++) {
      const at = (i: number): number => coefficientOf(space, local, k, c, i);
      const [lower, top, first] = [at(degree - 1), at(degree), 4 * (k * space.components + c)];
      const size = Math.sqrt(lower * lower + top * top);
      const trend = Math.min(1, Math.max(0.1, size / Math.sqrt(at(degree - 2) ** 2 + at(degree - 3) ** 2))) || 1;
      bubbles[first] = lower;
      bubbles[first + 1] = top;
      bubbles[first + 2] = size * trend;
      bubbles[first + 3] = size * trend * Math.sqrt(trend);
    }
  });
  return bubbles;
}

/**
 * c₁ = r(Φ_(p+1)) / a(Φ_(p+1), Φ_(p+1)) and c₂ = (r(Φ_(p+2)) − c₁ a(Φ_(p+1), Φ_(p+2))) / a(Φ_(p+2), Φ_(p+2)), with r the weak
 * residual and a(w, v) = ∫ ρ w'' v''. Where ρ vanishes they do not exist, and the extrapolation stands. In time they take up
 * the stepper's error through u_t, so there they are capped by U's own last two coefficients.
 */
export function fromResidual(
  equations: Equations,
  system: GalerkinSystem,
  t: number,
  y: Float64Array,
  yp: Float64Array,
): Bubbles {
  const { space, values } = system;
  const { components: n, firstPoint, weights, grid } = space;
  system.residual(t, y, yp, new Float64Array(system.size));
  const bubbles = extrapolated(space, system.local);
  const stiffness = new Float64Array(weights.length * n);
  new Points(equations.stiffness, space.inner, space.localSize).evaluate(
    t,
    system.local,
    system.localRate,
    stiffness,
    0,
  );
  grid.elements.forEach(({ degree }, k) => {
    const [functions, stretch] = [functionsAtGauss(firstPoint[k + 1] - firstPoint[k]), 2 / grid.widthOf(k)];
    const [one, two] = [3 * (degree + 1), 3 * (degree + 2)];
    for (let c = 0; c < n; c++) {
      let [r1, r2, a11, a12, a22] = [0, 0, 0, 0, 0];
      for (let point = firstPoint[k]; point < firstPoint[k + 1]; point++) {
        const phi = functions[point - firstPoint[k]];
        for (let order = 0, scale = weights[point]; order < 3; order++, scale *= stretch) {
          r1 -= scale * values[(point * n + c) * 3 + order] * phi[one + order];
          r2 -= scale * values[(point * n + c) * 3 + order] * phi[two + order];
        }
        const rho = weights[point] * stiffness[point * n + c] * stretch ** 4;
        a11 += rho * phi[one + 2] * phi[one + 2];
        a12 += rho * phi[one + 2] * phi[two + 2];
        a22 += rho * phi[two + 2] * phi[two + 2];
      }
      const first = 4 * (k * n + c);
      const c1 = r1 / a11;
      const c2 = (r2 - c1 * a12) / a22;
      // Too few Gauss points cannot tell the bubbles from zero.
      if (!Number.isFinite(c1 + c2) || functions.length <= degree) continue;
      const cap = equations.model.problem.time
        ? Math.min(1, Math.hypot(bubbles[first], bubbles[first + 1]) / Math.hypot(c1, c2)) || 0
        : 1;
      bubbles[first + 2] = cap * c1;
      bubbles[first + 3] = cap * c2;
    }
  });
  return bubbles;
}

/** The L2 norm or the H2 seminorm of Φ_i on an element of width h. */
export const normOfBubble = (norm: Norm, i: number, h: number): number =>
  norm === 'h2' ? (2 / h) ** 1.5 : bubbleSize(i) * Math.sqrt(h);

/** Over the whole grid, the norm of some of the four bubbles of one field. */
export function totalOf(
  { grid, components }: HermiteSpace,
  bubbles: Bubbles,
  c: number,
  norm: Norm,
  which: readonly number[],
): number {
  let squares = 0;
  grid.elements.forEach(({ degree }, k) => {
    for (const j of which)
      squares += (bubbles[4 * (k * components + c) + j] * normOfBubble(norm, degree - 1 + j, grid.widthOf(k))) ** 2;
  });
  return Math.sqrt(squares);
}

/** A field and, for H2, its two derivatives: the squares of their L2 norms add up to the square of the norm. */
export function partsOfNorm(field: LineField, norm: Norm): LineField[] {
  if (norm === 'l2') return [field];
  const slope = derivativeOf(field);
  return [field, slope, derivativeOf(slope)];
}

export const fullNorm = (parts: readonly LineField[], c: number): number =>
  Math.hypot(...parts.map((part) => normOf(part, c)));
