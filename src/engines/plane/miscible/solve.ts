import { adapted, firstMesh, type Mesh } from '../../../numerics/forest/mesh.js';
import { SolverFailure, type Pass, type Task } from '../../task.js';
import { evolve } from '../cdg/evolve.js';
import { termsWith } from '../cdg/host.js';
import { rimOf } from '../cdg/rim.js';
import { overCap, warnOfFloating } from '../core/companion.js';
import { rootMeshOf } from '../domain/index.js';
import type { MiscibleOptions } from './descriptor.js';
import { MiscibleHost } from './host.js';
import { miscibleOf, VELOCITY } from './pattern.js';

/** With no `mesh` line, the first run has at least this many cells. */
const LEAST_CELLS = 36;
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

export function* solve(task: Task, options: MiscibleOptions): Pass {
  const { problem } = task;
  const { time, steering } = problem;
  if (!time) throw new Error('a displacement has no time');
  const { degree = usualDegree(task), rt = degree - 1 } = options;
  const miscible = miscibleOf(problem, rootMeshOf(problem, options.cells));
  const { transport, wellInputs } = miscible;
  const rim = rimOf(transport.problem);
  const [own, plain] = [options, { ...options, superpenalty: undefined }].map((given, higher) => ({
    terms: termsWith(transport.problem, transport.balances, given, [...VELOCITY, ...wellInputs]),
    order: rt + higher,
    rim,
  }));
  let first = firstMesh(transport.forest, degree);
  const chosen = options.adapt && !steering.meshSize && !steering.mesh.some(Boolean);
  while (chosen && first.cells.length < LEAST_CELLS) first = halved(first);
  const hostOn = (mesh: Mesh, richer: boolean): MiscibleHost => {
    const host = new MiscibleHost(task, miscible, richer ? plain : own, mesh);
    const [dofs, cap] = [host.system.size + host.otherDofs, options.maxdofs ?? MOST_DOFS];
    if (!richer && mesh === first && dofs > cap) throw overCap(problem, dofs, cap, 'That is the first one.');
    host.system.flow(time.from, host.initialValues());
    if (host.system.darcy.closed) warnOfFloating(task, [miscible.pressure]);
    return host;
  };
  try {
    yield* evolve(task, options, { first, hostOn, refined: halved }, time);
  } catch (thrown) {
    if (!(thrown instanceof SolverFailure) || !thrown.message.startsWith("Newton's method")) throw thrown;
    throw new SolverFailure(
      thrown.message.replace("Newton's method", 'The sweeps between flow and transport'),
      steering.stepper?.place,
      thrown.kind,
    );
  }
}
