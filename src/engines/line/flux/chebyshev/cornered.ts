/**
 * A corner that travels is rounded off by every element that it passes, and a mesh that followed it would coarsen as it
 * rounds, and round it further. So the width that the sharp corner needs is found in the first steps and used everywhere.
 */
import { scaledMesh } from '../../../../numerics/mesh/spacing.js';
import type { Pass, Task } from '../../../task.js';
import { solveFrom, TooCoarse } from '../pass.js';
import { FluxScheme, type Setting } from '../scheme.js';
import { Refinement, type Limits } from './refinement.js';

/** The estimate at a corner, as a share of the demand, that a mesh may have and that a new one aims at. Tuned. */
const CORNER_ALLOWED = 0.2;
const CORNER_AIM = 0.7 * CORNER_ALLOWED;
/** The top modes at a corner go with width^(3/2), and the error that builds up with about width^(4/3). */
const [ESTIMATE_ORDER, ERROR_ORDER] = [3 / 2, 4 / 3];
/** Beyond this share of the cap on the elements, the refinement stays near the corner. */
const EVEN_SHARE = 0.4;
const NOTE = 'elements for a corner and a demand of 1';

/**
 * A second solve is asked to be four times better than is needed, which is cheap for a smooth solution. For a corner the
 * work goes with the error to the power −3/2, so this much of that margin is given up. Checks keep their ratio to the answer.
 */
const MARGIN_GIVEN_UP = 2.2;
const EASED = 'the demand for a corner over that of the pass';

export function easedForCorners(task: Task): Task {
  const { demand, asked, notes, checking } = task;
  if (!checking) notes.set(EASED, Math.max(1, Math.min(MARGIN_GIVEN_UP, (0.6 * asked.level) / demand.level)));
  const by = Number(notes.get(EASED) ?? 1);
  return {
    ...task,
    demand: {
      absolute: demand.absolute.map((value) => by * value),
      relative: by * demand.relative,
      level: by * demand.level,
    },
  };
}

export function* followCorners(task: Task, setting: Setting, base: Float64Array, limits: Omit<Limits, 'kept'>): Pass {
  const { demand, notes, checking } = task;
  const anchors = new Set([...setting.layout.fixed, ...setting.initial.kinks]);
  const unit = demand.level ** (-1 / ERROR_ORDER);
  const noted = notes.get(NOTE);
  const most = (EVEN_SHARE * limits.cells) / (base.length - 1);
  for (let scale = Math.max(1, Math.min(most, typeof noted === 'number' ? noted * unit : 1)); ;) {
    if (!checking) notes.set(NOTE, scale / unit);
    const breaks = scaledMesh(base, scale, anchors);
    const local = new Refinement({ ...limits, kept: new Set(breaks) }, true);
    let even = true;
    try {
      return yield* solveFrom(task, new FluxScheme(setting, breaks), {
        carry: local.carry,
        improved: (scheme, state) => local.improved(scheme, state),
        review(scheme, step, attempt) {
          const { estimate } = scheme.assess(step.y);
          if (even && !(estimate > CORNER_ALLOWED * (checking ? 2 : 1))) return undefined;
          const factor = (estimate / CORNER_AIM) ** (1 / ESTIMATE_ORDER);
          if (even && scale * factor < most) throw new TooCoarse(Math.max(1.3, factor));
          even = false;
          return local.review(scheme, step, attempt);
        },
      });
    } catch (thrown) {
      if (!(thrown instanceof TooCoarse)) throw thrown;
      scale *= thrown.factor;
      yield { again: `${breaks.length - 1} elements were too few for the corner that travels` };
    }
  }
}
