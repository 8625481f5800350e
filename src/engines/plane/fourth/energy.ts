import { gauss } from '../../../numerics/basis/gauss.js';
import { add, compile, mul, number, partial, sub, substitute, total, type Expr } from '../../../symbolic/index.js';
import { axesOf, derivative, leavesOf, U, without } from './calculus.js';
import { meanIn, sampledIn, type Model } from './model.js';
import { POSITION } from './term.js';

const STEPS = 2000;

/** The u at which ∫ f is least, within a few times the size of the initial value. f must be finite on the way there. */
function deepestWell(model: Model, f: Expr): number {
  const { samples, problem } = model;
  const reach = 3 * Math.max(1, ...sampledIn(model, U).map(Math.abs));
  const here = new Map(axesOf(problem).map((axis) => [POSITION[axis], number(samples[axis])]));
  const at = (k: number): number => reach * ((2 * k) / STEPS - 1);
  const slopes = Float64Array.from({ length: STEPS + 1 }, (_, k) => at(k));
  compile([U], [substitute(f, here)], problem.parameters)(problem.time?.from ?? 0, slopes.length, slopes, slopes);
  let [height, least, well] = [0, Infinity, meanIn(model, U)];
  for (let k = 0; k < STEPS; k++) {
    const [a, b] = [slopes[k], slopes[k + 1]];
    if (!Number.isFinite(a + b)) continue;
    height += a + b;
    if (a <= 0 && b > 0 && height < least) [least, well] = [height, at(k + a / (a - b))];
  }
  return well;
}

/**
 * For the chemical potential f(u) − a Δu with a > 0, the free energy's density a |∇u|² / 2 + F(u). F' = f, and F is zero in
 * its deepest well. Gauss's rule gives F, exactly if f is a polynomial of degree up to 15.
 */
export function energyDensity(model: Model): Expr | undefined {
  const { chemical } = model.equation;
  if (!chemical) return undefined;
  const width = partial(chemical, derivative(0, 0));
  const sign = number(Math.sign(meanIn(model, width)));
  const f = mul(
    mul(number(-1), sign),
    without(
      chemical,
      leavesOf(chemical).filter((leaf) => leaf !== U),
    ),
  );
  const well = number(deepestWell(model, f));
  const { points, weights } = gauss(8);
  const along = Array.from(points, (s, q) =>
    mul(number(weights[q]), substitute(f, new Map([[U, add(well, mul(number(s), sub(U, well)))]]))),
  );
  const slopes = total(axesOf(model.problem).map((i) => mul(derivative(i), derivative(i))));
  return add(mul(mul(number(0.5), mul(sign, width)), slopes), mul(sub(U, well), total(along)));
}
