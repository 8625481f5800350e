import { adapted, firstMesh, raised, type Mesh } from '../../../numerics/forest/mesh.js';
import { SolverFailure, type Pass, type Task } from '../../task.js';
import { evolve } from '../cdg/evolve.js';
import { rimOf } from '../cdg/rim.js';
import { termsWith } from '../cdg/terms.js';
import { overCap, warnOfFloating } from '../core/companion.js';
import { rootMeshOf } from '../domain/index.js';
import type { MiscibleOptions } from './descriptor.js';
import { MiscibleHost } from './host.js';
import { miscibleOf, VELOCITY } from './pattern.js';

/** With no `mesh` line, the first run has at least this many cells. */
const LEAST_CELLS = 36;
/** Where the degree is free, an error below this many times the tolerance is met by raising it, at a third of the cost. */
const NEAR_MISS = 3;
/** The factors of a larger mesh would pass a gigabyte. */
const MOST_DOFS = 200_000;

/** The Darcy step needs a conforming mesh, so every cell is split. */
const halved = (mesh: Mesh): Mesh =>
  adapted(
    mesh,
    Array.from(mesh.degrees, (degree) => ({ degree, split: 3 })),
    false,
  );

/** The paper's degree 1 where the method is named. Otherwise one that reaches the tolerance on a coarse mesh. */
const usualDegree = ({ problem, asked: { level } }: Task): number =>
  problem.steering.method ? 1 : level < 3e-6 ? 4 : level < 2e-4 ? 3 : 2;

export function* solve(task: Task, given: MiscibleOptions): Pass {
  const { problem } = task;
  const { time, steering } = problem;
  if (!time) throw new Error('a displacement has no time');
  // Where the method is not named nobody asks for a region, and renewing one costs more than it saves.
  const options = steering.method ? given : { ...given, region: 'none' };
  const { degree = usualDegree(task), rt = degree - 1 } = options;
  const miscible = miscibleOf(problem, rootMeshOf(problem, options.cells));
  const { transport, wellInputs } = miscible;
  const rim = rimOf(transport.problem);
  const [own, plain] = [options, { ...options, superpenalty: undefined }].map((own) =>
    termsWith(transport.problem, transport.balances, own, [...VELOCITY, ...wellInputs]),
  );
  let first = firstMesh(transport.forest, degree);
  const chosen = options.adapt && !steering.meshSize && !steering.mesh.some(Boolean);
  while (chosen && first.cells.length < LEAST_CELLS) first = halved(first);
  const hostOn = (mesh: Mesh, richer: boolean): MiscibleHost => {
    const form = { terms: richer ? plain : own, rim, order: rt + mesh.degrees[0] - degree };
    const host = new MiscibleHost(task, miscible, form, mesh);
    const [dofs, cap] = [host.system.size + host.otherDofs, options.maxdofs ?? MOST_DOFS];
    if (!richer && mesh === first && dofs > cap) throw overCap(problem, dofs, cap, 'That is the first one.');
    host.system.flow(time.from, host.initialValues());
    if (host.system.darcy.closed) warnOfFloating(task, [miscible.pressure]);
    return host;
  };
  const refined = (mesh: Mesh, _: Float64Array, excess: number): Mesh =>
    !steering.method && excess < NEAR_MISS && mesh.degrees[0] < degree + 2 ? raised(mesh, 1) : halved(mesh);
  try {
    yield* evolve(task, options, { first, hostOn, refined }, time);
  } catch (thrown) {
    if (!(thrown instanceof SolverFailure) || !thrown.message.startsWith("Newton's method")) throw thrown;
    throw new SolverFailure(
      thrown.message.replace("Newton's method", 'The sweeps between flow and transport'),
      steering.stepper?.place,
      thrown.kind,
    );
  }
}
