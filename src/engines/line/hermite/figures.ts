/** The figures by which Moore and Rangelova judge their estimators. */
import { distance } from '../../../field/distance.js';
import { asLine, type LineField } from '../../../field/field.js';
import { valueInCell } from '../../../field/line.js';
import { gauss } from '../../../numerics/basis/gauss.js';
import type { Problem } from '../../../problem/problem.js';
import { differentiate } from '../../../symbolic/index.js';
import type { Demand, Snapshot } from '../../task.js';
import { samplerOf } from '../formulas.js';
import { fullNorm, partsOfNorm } from './indicators.js';

const hasExact = ({ unknowns }: Problem): boolean => unknowns.every(({ exact, kind }) => exact || kind !== 'field');

/** They are shown to those who name the method. */
export function figureNames(problem: Problem): string[] {
  if (!problem.steering.method) return [];
  const effectivities = problem.time ? ['theta'] : ['theta', 'thetaPlus'];
  return ['estimateH2', 'estimateH2Plus', ...(hasExact(problem) ? effectivities : [])];
}

/** The largest over the unknowns. */
export function trueH2Error({ unknowns, parameters }: Problem, field: LineField, t: number): number {
  const { points, weights } = gauss(field.degree + 12);
  const parts = partsOfNorm(field, 'h2');
  const errors = unknowns.map(({ exact }, c) => {
    if (!exact) return 0;
    const slope = differentiate(exact.value, 0);
    const sample = samplerOf([exact.value, slope, differentiate(slope, 0)], parameters, t);
    let squares = 0;
    for (let cell = 0; cell + 1 < field.breaks.length; cell++) {
      const width = field.breaks[cell + 1] - field.breaks[cell];
      const x = points.map((point) => field.breaks[cell] + point * width);
      sample(x).forEach((value, i) => {
        const q = Math.floor(i / 3);
        squares += width * weights[q] * (value - valueInCell(parts[i % 3], c, cell, x[q])) ** 2;
      });
    }
    return Math.sqrt(squares);
  });
  return Math.max(...errors);
}

/** E0 and E1 in H2, and θ, the first over the true error. */
export function figuresOf(
  problem: Problem,
  field: LineField,
  t: number,
  estimates: readonly [number, number],
): number[] | undefined {
  if (!problem.steering.method) return undefined;
  return hasExact(problem) ? [...estimates, estimates[0] / trueH2Error(problem, field, t)] : [...estimates];
}

/** The H2 distance between an answer and a better one, over abs + rel · |u|. */
export function excessInH2(answer: Snapshot, better: Snapshot, { absolute, relative }: Demand): number {
  const [ours, theirs] = [answer, better].map(({ field }) => partsOfNorm(asLine(field), 'h2'));
  const excessOf = (allowed: number, c: number): number =>
    Math.hypot(...ours.map((part, order) => distance(part, theirs[order], c))) /
      (allowed + relative * fullNorm(theirs, c)) || 0;
  return Math.max(...absolute.map(excessOf));
}
