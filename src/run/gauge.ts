import type { Progress, Snapshot } from '../engines/task.js';
import type { Field } from '../field/field.js';
import type { Problem } from '../problem/problem.js';
import type { Expr } from '../symbolic/index.js';
import { gridGauge } from './grid/gauge.js';
import { lineGauge } from './line/gauge.js';
import { gridOrPlane, planeGauge } from './plane/gauge.js';
import type { Norms } from './result.js';

export interface Formulas {
  /** Of a formula that does not vary in space. */
  numberOf(root: Expr): number;
  /** With a component for each, to the accuracy of a picture. Its arrays are its own. */
  fieldOf(roots: readonly Expr[]): Field;
}

/** Measures the solutions of one problem, whichever engine made them. There is one kind for each kind of field. */
export interface Gauge {
  /** The size of the domain: an L2 norm over its square root is a root mean square. */
  volume(field: Field): number;
  norm(field: Field, unknown: number): number;
  /** Close to the largest size that the unknown takes. */
  peak(field: Field, unknown: number): number;
  /** The L2 norm of the difference between an answer and a better one. */
  distance(answer: Snapshot, better: Snapshot, unknown: number): number;
  /** Formulas in a solution. `snapshot` is that of `step` at time t. */
  formulas(snapshot: Snapshot, t: number | null, step: Progress): Formulas;
  /** Undefined when the text gives no exact solution. Without `derivatives`, their norms may be left out. */
  compareWithExact(
    snapshot: Snapshot,
    t: number | null,
    derivatives: boolean,
  ): { readonly exact: Field; readonly errors: (Norms | undefined)[] } | undefined;
}

export function gaugeFor(problem: Problem): Gauge {
  if (problem.space.length < 2) return lineGauge(problem);
  return problem.space.length === 2 ? gridOrPlane(gridGauge(problem), planeGauge(problem)) : gridGauge(problem);
}

/** The text's reports, then the engine's figures. */
export const reportsOf = ({ reports }: Problem, formulas: Formulas, { figures = [] }: Snapshot): number[] => [
  ...reports.map(({ value }) => formulas.numberOf(value)),
  ...figures,
];
