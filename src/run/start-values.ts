import { initialSampler } from '../engines/line/initial-values.js';
import { lineModel } from '../engines/line/model.js';
import type { Snapshot } from '../engines/task.js';
import { approximate } from '../field/approximate.js';
import { valueAt } from '../field/line.js';
import type { Problem } from '../problem/problem.js';
import { ZERO } from '../symbolic/index.js';

/**
 * The answer at the start time, for a text that lists it as an output: the initial formulas themselves, jumps and all,
 * where an engine starts from a rounded or projected version. Unknowns without a time derivative stay as computed.
 */
export function withInitialValues(problem: Problem, snapshot: Snapshot): Snapshot {
  const { field } = snapshot;
  if (field.kind !== 'line' || snapshot.nodal) return snapshot;
  const given = problem.unknowns.map(({ initial, timeOrder }) => (timeOrder > 0 ? initial?.value : undefined));
  const formulas = initialSampler(
    lineModel(problem),
    given.map((value) => value ?? ZERO),
  );
  const sample = (points: Float64Array): Float64Array =>
    formulas(points).map((value, i) =>
      given[i % given.length] ? value : valueAt(field, i % given.length, points[Math.floor(i / given.length)]),
    );
  const exact = approximate(sample, field.breaks, {
    components: given.length,
    degree: Math.max(7, field.degree),
    allowed: (_, __, size) => 1e-13 * size,
  });
  const spatialErrors = snapshot.spatialErrors.map((value, k) => (given[k] ? 0 : value));
  return { ...snapshot, field: exact, slope: undefined, spatialErrors };
}
