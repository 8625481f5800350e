/** Steady problems: choose the region and solve, measure against plain DG one degree higher, refine, and repeat. */
import { modesIn, raised, sameMesh } from '../../../numerics/forest/mesh.js';
import { figure, SolverFailure, type Pass } from '../../task.js';
import { ENOUGH, judged, overCap, squaredGaps, steadyCompanion, steadySolution } from '../core/companion.js';
import type { Companion } from '../core/companion.js';
import { Marker } from '../dg/marking.js';
import { lackOfRoom, requireRoom, startingMesh, type Setup } from '../dg/scheme.js';
import { shortfall } from '../dg/singular.js';
import { dgHosts } from './host.js';
import { isAutomatic, type CdgOptions } from './options.js';
import { CdgScheme, withLayers } from './scheme.js';

/** Each cycle aims at this share of what is allowed. */
const AIM = 0.5;
const MOST_CYCLES = 60;

export function* solveSteady(setup: Setup, options: CdgOptions): Pass {
  const { task } = setup;
  const { problem, demand } = task;
  const [hostOn, marker] = [dgHosts(setup, options), new Marker(setup)];
  let mesh = startingMesh(setup);
  let best: Companion | undefined;
  requireRoom(setup, mesh, 1, 'That is the first one.');
  for (let cycle = 0, previous = Infinity; ; cycle++) {
    const better = (best = steadyCompanion(setup, raised(mesh, 1), best));
    const host = hostOn(mesh);
    const plain = new CdgScheme({ task, options, host });
    const near = better.scheme.carryTo(host.scheme)(better.y);
    const guess = { t: 0, y: near, yp: new Float64Array(near.length) };
    const scheme = plain.withRegion(isAutomatic(options) ? steadySolution(task, plain.system, () => near) : guess);
    const answer = steadySolution(task, scheme.system, () => near);
    host.system.release();

    const [field, indicators] = [host.field(answer), host.scheme.indicators(answer)];
    const squares = withLayers(host, answer, squaredGaps(mesh.areas, field, [better.field])).map((own, c) => {
      const factor = shortfall(better.scheme.space, better.y, c, indicators[c]) ** 2;
      return own.map((square) => factor * square);
    });
    const { excess } = judged(demand, mesh, field, squares);
    yield { t: null, stepSize: 0, order: 0, dofs: scheme.dofs, snapshot: () => scheme.snapshot(answer, squares) };

    // Where the error falls slowly the companion is little better than the answer, and their distance reads low.
    const doubt = excess > (2 / 3) * previous ? 2 : 1;
    const allowed = host.scheme.allowances(answer.y);
    const shares = squares.map((own, c) => own.map((square) => square / ((AIM / doubt) * allowed[c]) ** 2 || 0));
    const done = !options.adapt || doubt * excess <= ENOUGH || cycle >= MOST_CYCLES;
    const next = done ? mesh : marker.next({ mesh, shares, indicators, space: better.scheme.space, y: better.y }, 0);
    const reached = `The estimated error is ${figure(excess, 2)} times the tolerance. A higher degree, or "method dg", needs fewer unknowns.`;
    const expected = Math.round((scheme.dofs * modesIn(next)) / modesIn(mesh));
    const capped = options.maxdofs !== undefined && expected > options.maxdofs;
    const cap = capped
      ? overCap(problem, expected, options.maxdofs ?? 0, reached)
      : lackOfRoom(setup, next, 1, reached);
    if (cap || sameMesh(mesh, next)) {
      const oscillation = scheme.oscillation();
      if (oscillation) task.warn(oscillation);
      if (!options.adapt && capped) throw overCap(problem, expected, options.maxdofs ?? 0, 'That is the first one.');
      if (!options.adapt || excess <= 1) return;
      throw (
        cap ??
        new SolverFailure(`The mesh can be refined no further. ${reached}`, problem.steering.method?.place, 'cap')
      );
    }
    [mesh, previous] = [next, excess];
    task.counts.remeshes++;
  }
}
