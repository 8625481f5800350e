import type { Progress, Snapshot } from '../engines/task.js';
import type { Field } from '../field/field.js';
import type { Problem } from '../problem/problem.js';
import { gridGauge } from './grid/gauge.js';
import { lineGauge } from './line/gauge.js';
import { gridOrPlane, planeGauge } from './plane/gauge.js';
import type { Norms } from './result.js';

/** Measures the solutions of one problem, whichever engine made them. There is one kind for each kind of field. */
export interface Gauge {
  /** The size of the domain: an L2 norm over its square root is a root mean square. */
  volume(field: Field): number;
  norm(field: Field, unknown: number): number;
  /** Close to the largest size that the unknown takes. */
  peak(field: Field, unknown: number): number;
  /** The L2 norm of the difference between an answer and a better one. */
  distance(answer: Snapshot, better: Snapshot, unknown: number): number;
  /** The text's reports, then the engine's figures. `snapshot` is that of `step` at time t. */
  reports(snapshot: Snapshot, t: number | null, step: Progress): number[];
  /** Undefined when the text gives no exact solution. */
  compareWithExact(
    snapshot: Snapshot,
    t: number | null,
  ): { readonly exact: Field; readonly errors: (Norms | undefined)[] } | undefined;
}

export function gaugeFor(problem: Problem): Gauge {
  const gauge =
    problem.space.length < 2
      ? lineGauge(problem)
      : problem.space.length === 2
        ? gridOrPlane(gridGauge(problem), planeGauge(problem))
        : gridGauge(problem);
  return {
    ...gauge,
    reports: (snapshot, t, step) => [...gauge.reports(snapshot, t, step), ...(snapshot.figures ?? [])],
  };
}
