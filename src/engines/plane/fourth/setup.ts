/** What all the meshes of one pass share. */
import { Forest } from '../../../numerics/forest/forest.js';
import { firstMesh } from '../../../numerics/forest/mesh.js';
import { add, contains, mul, number, partial, rewrite, TIME, ZERO, type Expr } from '../../../symbolic/index.js';
import { figure, SolverFailure, type Task } from '../../task.js';
import { BrickSpace } from './brick-space.js';
import { derivative, U } from './calculus.js';
import { cornersOf } from './domain.js';
import { energyDensity } from './energy.js';
import { modelOf, strengthsOf, type Model, type Strengths } from './model.js';
import { penaltiesOf, usualPenalties, type FourthOptions } from './options.js';
import { PlaneSpace } from './plane-space.js';
import type { Space } from './space.js';
import { Probes, type Term } from './term.js';
import { WeakForm } from './weak-form.js';

export interface Setup {
  readonly task: Task;
  readonly options: FourthOptions;
  readonly model: Model;
  readonly strengths: Strengths;
  readonly degree: number;
  /** This pass is a check that takes its own steps, with a stepper of high order. */
  readonly independent: boolean;
  /** At the answer's own degree the form has the penalties of the text, which need not suit any other. */
  form(degree: number): WeakForm;
  readonly load: Term;
  readonly energy: Term | undefined;
  /** The length of the Euler step in hand, or 0, and whether it takes the mean of the source. */
  readonly clock: { step: number; averages: boolean };
}

/** With a u_t by which the slowest mode decays in a pseudo-time of about 1/100. */
function relaxing(model: Model): Model {
  const { bending, diffusion } = strengthsOf(model);
  const rate = bending / model.length ** 4 + diffusion[0] / model.length ** 2;
  const source = add(model.equation.source, mul(number(rate), derivative(TIME)));
  return { ...model, equation: { ...model.equation, source } };
}

export function setupOf(task: Task, options: FourthOptions): Setup {
  const { problem, checking, asked } = task;
  const written = modelOf(problem, options);
  const model = problem.time ? written : relaxing(written);
  const chosen = options.degree ?? (asked.level < 3e-8 ? 6 : asked.level < 3e-6 ? 5 : 4);
  // The run may take a check as its next answer, unless the text fixes or caps something. It must then keep the text's scheme.
  const { stepper, method } = problem.steering;
  const fixed =
    options.adapt === 'off' || stepper?.options.length || method?.options.some(({ name }) => name === 'maxdofs');
  const independent = checking && Boolean(fixed);
  const forms = new Map<number, WeakForm>();
  const plain = (root: Expr): Term => new Probes(problem.parameters, 'own').plain([root]);
  const density = energyDensity(model);
  return {
    task,
    options,
    model,
    independent,
    strengths: strengthsOf(model),
    // On a mesh that stays, a cubic would be too little better than a quadratic to check it.
    degree: checking ? Math.max(chosen + 1, options.adapt === 'off' ? 4 : 0) : chosen,
    form(degree) {
      const usual = usualPenalties(degree, cornersOf(model));
      const penalties = degree === chosen ? penaltiesOf(options, usual) : usual;
      const form =
        forms.get(degree) ??
        new WeakForm(model, degree, penalties, options.nonlinear === 'imex' && !independent ? 'imex' : undefined);
      forms.set(degree, form);
      return form;
    },
    load: plain(model.equation.load),
    energy: density && plain(density),
    clock: { step: 0, averages: options.source === 'average' && !independent },
  };
}

/** The root mesh, refined where it would overlook a narrow source, coefficient or initial value. */
export function firstSpace({ model, options, degree }: Setup): Space {
  const { roots, problem, equation } = model;
  const first =
    roots instanceof Forest ? new PlaneSpace(model, firstMesh(roots, degree)) : new BrickSpace(model, roots, degree);
  if (options.adapt === 'off') return first;
  const { time, unknowns } = problem;
  const data = [equation.load, equation.stiffness, partial(equation.source, U)].map((root) =>
    rewrite(root, (node) => (node.kind === 'unknown' ? ZERO : undefined)),
  );
  // A series, as in noise(...), is smooth and dear.
  const starts = [unknowns[0].initial, unknowns[0].initialRate]
    .flatMap((given) => given?.value ?? [])
    .filter((root) => !contains(root, ({ kind }) => kind === 'sum'));
  const times = time ? Array.from({ length: 12 }, (_, k) => time.from + (k / 11.2) * (time.to - time.from)) : [0];
  return first.noticing(data, times).noticing(starts, times.slice(0, 1));
}

const MOST_BYTES = 7e8;

/** A failure if a space passes `maxdofs`, or if it would not fit in memory with the one of the next degree that checks it. */
export function lackOfRoom({ task, options, model }: Setup, space: Space, progress: string): SolverFailure | undefined {
  const { method, tolerance } = model.problem.steering;
  const capped = space.size > options.maxdofs && !task.checking;
  const bytes = space.bytes * ((space.degree + 3) / (space.degree + 2)) ** 4;
  if (!capped && bytes <= MOST_BYTES * Math.max(1, options.maxdofs / 200_000)) return undefined;
  const limit = capped ? `maxdofs=${options.maxdofs}` : 'the memory set aside for the solver allows';
  return new SolverFailure(
    `The next mesh would have ${figure(space.size, 7)} unknowns, more than ${limit}. ${progress} Loosen tol, or raise maxdofs.`,
    method?.options.find(({ name }) => name === 'maxdofs')?.namePlace ?? tolerance?.place,
    'cap',
  );
}
