/** Solve, measure against plain DG of degree 2, refine and coarsen by the paper's indicator, and repeat. */
import type { PlaneField } from '../../../field/field.js';
import { warning } from '../../../language/index.js';
import { adapted, raised, sameMesh, type Mesh } from '../../../numerics/forest/mesh.js';
import { offsetsOf, projection } from '../../../numerics/forest/transfer.js';
import { steadyFailure } from '../../steady-failure.js';
import { figure, SolverFailure, type Pass, type Task } from '../../task.js';
import { bulkOf, descending, judged, overCap, plainSetup, steadyCompanion } from '../core/companion.js';
import { squaredGaps, steadyErrors, warnOfFloating } from '../core/companion.js';
import { sumOf } from '../core/sum.js';
import { startingMesh } from '../dg/scheme.js';
import type { FittedOptions } from './descriptor.js';
import { indicatorOf } from './indicator.js';
import { dot, FittedScheme } from './scheme.js';
import { EDGES, Triangles } from './triangles.js';

/** The companion is so much better than this scheme that the estimate is right to a few per cent. */
const ENOUGH = 0.9;
const MOST_CYCLES = 200;
/** The companion takes seconds at this size. */
const USUAL_CAP = 75_000;
/** A companion is kept from this many triangles on, until there are `STALE` times as many. A cycle seldom passes `GROWTH`. */
const CHEAP = 500;
const STALE = 6;
const GROWTH = 2;
const OTHER_METHOD = 'This scheme is of low order; "method dg" needs far fewer unknowns.';

/** A companion on another mesh. */
function moved(field: PlaneField, { tiling, degrees: own }: Mesh): PlaneField {
  const degrees = own.map(() => field.degrees[0]);
  const layout = { tiling, degrees, offsets: offsetsOf(3, degrees) };
  return { ...field, ...layout, coefficients: projection(field, layout)(field.coefficients, 1) };
}

function nextMesh(mesh: Mesh, values: Float64Array, marked: ReadonlySet<number>, merge: number): Mesh {
  const quiet = new Set(descending(values).subarray(values.length - Math.floor(merge * values.length)));
  const changes = mesh.cells.map((_, cell) =>
    marked.has(cell) ? { degree: 1, split: 3 as const } : { degree: 1, merge: quiet.has(cell) },
  );
  return adapted(mesh, changes, false);
}

function whySignsAreLost({ mesh, triangles }: FittedScheme, { penalty }: FittedOptions): string {
  if (mesh.faces.some(({ left, right }) => right && Math.abs(left.to - left.from) !== Math.abs(right.to - right.from)))
    return 'the refined mesh has hanging nodes. With adapt=off and a mesh line it has none';
  if (triangles.some(({ normals }) => EDGES.some((e) => dot(normals[e], normals[(e + 1) % 3]) > 1e-10)))
    return 'some triangles are obtuse. A region whose sides follow the axes has none';
  return penalty === undefined
    ? 'the reaction or a boundary condition makes the solution grow'
    : `penalty=${penalty} may be too small. Without that option it is chosen large enough`;
}

export function* solve(task: Task, options: FittedOptions): Pass {
  const { problem, demand, counts } = task;
  const { adapt, cycles, bulk, merge, maxdofs = cycles === undefined ? USUAL_CAP : 200_000 } = options;
  const fixed = !adapt || cycles !== undefined;
  const setup = plainSetup(task, { cells: 'triangles', degree: 1, adapt: fixed ? 'off' : 'h' });
  const { model } = setup;
  const data = new Triangles(model);
  let mesh = startingMesh(setup);
  if (3 * mesh.cells.length > (options.maxdofs ?? 200_000))
    throw overCap(problem, 3 * mesh.cells.length, options.maxdofs ?? 200_000, 'That is the first one.');
  warnOfFloating(task, model.floating);
  let companion: PlaneField | undefined;
  for (let cycle = 0, previous = Infinity; ; cycle++) {
    const scheme = new FittedScheme(mesh, data, options.penalty);
    const signs = scheme.hasSigns();
    const u = scheme.solve(model.floating.length > 0);
    counts.jacobians++;
    if (typeof u === 'string') throw steadyFailure(problem, u);
    const field = scheme.field(u);
    // An earlier companion serves while the answer is clearly too far from it, and another cycle is sure to come.
    const last = cycles === undefined ? 3 * GROWTH * mesh.cells.length > maxdofs : cycle === cycles;
    const earlier = companion && !last && mesh.cells.length < STALE * companion.degrees.length ? companion : undefined;
    let verdict = earlier && judged(demand, mesh, field, squaredGaps(mesh.areas, field, [moved(earlier, mesh)]));
    if (!verdict || (!fixed && verdict.excess <= 1)) {
      const fresh = steadyCompanion(setup, raised(mesh, 1));
      companion = mesh.cells.length > CHEAP ? fresh.field : undefined;
      verdict = judged(demand, mesh, field, steadyErrors(field, fresh));
    }
    const { shares, excess, spatialErrors, indicators } = verdict;
    const { residual, flux, jump, theta } = indicatorOf(scheme, u);
    const parts = [residual, flux, jump, theta].map((own) => Math.sqrt(sumOf(own)));
    const figures = [Math.hypot(...parts.slice(0, 3)), ...parts, Number(signs)];
    const [dofs, degrees] = [u.length, mesh.degrees.slice()];
    const snapshot = { field, indicators, degrees, dofs, spatialErrors, figures };
    yield { t: null, stepSize: 0, order: 0, dofs, snapshot: () => snapshot };

    let next = mesh;
    if (adapt && (cycles === undefined ? excess > ENOUGH && cycle < MOST_CYCLES : cycle < cycles)) {
      const values = theta.map((own, cell) => own + residual[cell] + flux[cell] + jump[cell]);
      const marked = bulkOf(values, bulk);
      // The indicator is for the energy norm. Where following it gains little in L2, the distance itself marks too.
      if (!fixed && excess > 0.8 * previous) for (const cell of bulkOf(shares, 0.5)) marked.add(cell);
      next = nextMesh(mesh, values, marked, merge);
    }
    const stuck = sameMesh(mesh, next);
    if (stuck || 3 * next.cells.length > maxdofs) {
      if (!signs) {
        const message = `The matrix is not an M-matrix, so the solution may overshoot or change sign: ${whySignsAreLost(scheme, options)}.`;
        task.warn(warning(problem.steering.method?.place ?? problem.equations[0].place, message));
      }
      if (fixed ? stuck : excess <= 1) return;
      const reached = `The estimated error is ${figure(excess, 2)} times the tolerance. ${OTHER_METHOD}`;
      if (!stuck) throw overCap(problem, 3 * next.cells.length, maxdofs, reached);
      throw new SolverFailure(`The mesh can be refined no further. ${reached}`, problem.steering.method?.place, 'cap');
    }
    [mesh, previous] = [next, excess];
    counts.remeshes++;
  }
}
