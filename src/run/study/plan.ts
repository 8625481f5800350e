/** From `study` lines to the runs that they stand for. */
import type { Engine } from '../../engines/engine.js';
import { listed } from '../../engines/options.js';
import { figure } from '../../engines/task.js';
import { closest, error, type Diagnostic, type Refinable } from '../../language/index.js';
import type { Choice, Problem, Study } from '../../problem/problem.js';
import type { MenuEntry, Plan } from '../events.js';
import type { StudyPlan, Trial, Variation } from './types.js';

/** What is known of the text's own run. */
export interface Subject {
  readonly problem: Problem;
  readonly plan: Plan;
  readonly engine: Engine;
  readonly methods: readonly MenuEntry[];
}

type Design = Omit<StudyPlan, 'kind' | 'line' | 'reports'>;

/** By the number of space variables: the tolerance of what is not under study, and the tolerances that are tried. */
const TIGHT = [1e-11, 1e-9, 1e-6, 1e-5];
const LEVELS = [
  [1e-2, 1e-4, 1e-6, 1e-8, 1e-10],
  [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7],
  [1e-2, 1e-3, 1e-4, 1e-5],
  [1e-2, 3e-3, 1e-3, 3e-4],
];
const SECONDS = { study: 60, race: 8 };

const NAMES: Record<Refinable, string> = { mesh: 'intervals', degree: 'degree', step: 'dt', tol: 'tol' };
const TITLES: Record<Refinable, string> = { mesh: 'mesh', degree: 'degree', step: 'step', tol: 'tolerance' };

const doubling = (first: number, count: number, ratio = 2): number[] =>
  Array.from({ length: count }, (_, k) => first * ratio ** k);
const hasExact = ({ unknowns }: Problem): boolean => unknowns.some(({ exact }) => exact);

function numberIn(choice: Choice | undefined, name: string): number | undefined {
  const value = choice?.options.find((option) => option.name === name)?.value;
  return value?.kind === 'list' ? undefined : value?.value;
}

const degreesOf = ({ options }: Engine): number[] =>
  Array.from({ length: 16 }, (_, k) => k + 1).filter((value) => options.degree?.read({ kind: 'number', value }));

/** Why this cannot be refined, as a sentence. */
export function obstacleTo(
  refined: Refinable,
  { problem, engine }: Omit<Subject, 'plan' | 'methods'>,
): string | undefined {
  if (refined === 'tol') return undefined;
  if (refined === 'step')
    return problem.time ? undefined : 'A steady problem has no steps in time. Study the mesh instead.';
  if (problem.space.length === 0) return 'This problem has no space variable. Study the step or tol instead.';
  if (refined === 'mesh')
    return problem.region?.kind === 'file' ? 'The mesh comes from a file. Study the degree or tol instead.' : undefined;
  return degreesOf(engine).length > 1
    ? undefined
    : `The method ${engine.name} has one degree only. Study the mesh, or name a method with more, such as ${problem.space.length > 1 ? 'dg' : 'bspline'}.`;
}

function usualValues(refined: Refinable, { problem, engine }: Subject): number[] {
  const { space, time, steering } = problem;
  const dimension = space.length;
  if (refined === 'tol') return LEVELS[dimension];
  if (refined === 'degree') return degreesOf(engine).slice(0, [0, 6, 5, 3][dimension]);
  // A method of high degree reaches rounding within a few halvings, so it starts coarser.
  if (refined === 'mesh')
    return doubling('degree' in engine.options ? 2 : dimension < 3 ? 8 : 4, 7 - dimension - Number(dimension > 1));
  const span = time ? time.to - time.from : 1;
  const steps = Math.max(8, Math.round(span / (4 * (numberIn(steering.stepper, 'dt') ?? span / 40))));
  return doubling(span / steps, dimension < 2 ? 6 : 4, 0.5);
}

/** Everything else is held fixed, or made so accurate that it does not show. */
function refinement(refined: Refinable, { problem, plan, engine }: Subject, value: number): Variation {
  const { space, time, steering } = problem;
  const { method: name, stepper = 'bdf' } = plan;
  const tight = Math.min(TIGHT[space.length], plan.tolerance);
  if (refined === 'tol') return { method: { name }, tolerance: value };
  if (refined === 'step')
    return { method: { name }, stepper: { name: stepper, options: { dt: value } }, tolerance: tight, verify: false };
  const fixedStep = numberIn(steering.stepper, 'dt') !== undefined;
  const accurate = stepper === 'ndf' || (space.length > 1 && stepper === 'bdf') ? stepper : 'radau';
  const meshGiven = steering.meshSize !== undefined || steering.mesh.some(Boolean) || problem.region !== undefined;
  return {
    method: {
      name,
      options: { ...('adapt' in engine.options && { adapt: 'off' }), ...(refined === 'degree' && { degree: value }) },
    },
    stepper:
      time && !fixedStep
        ? { name: accurate, options: { tol: Math.max(1e-13, tight / (space.length < 2 ? 300 : 10)) } }
        : undefined,
    mesh: refined === 'mesh' ? value : meshGiven ? undefined : 4,
    verify: false,
  };
}

function convergence({ refined, values: given }: Study & { kind: 'convergence' }, subject: Subject): Design | string {
  const obstacle = obstacleTo(refined, subject);
  if (obstacle) return obstacle;
  const { problem, plan, engine } = subject;
  const rising = refined === 'mesh' || refined === 'degree';
  const values = (given ?? usualValues(refined, subject)).toSorted((a, b) => (rising ? a - b : b - a));
  const [before, last] = values.slice(-2);
  const degrees = degreesOf(engine);
  if (refined === 'degree' && values.some((value) => !degrees.includes(value)))
    return `For ${engine.name}, the degree is ${engine.options.degree.takes}.`;
  if (refined === 'mesh' && (2 * last) ** problem.space.length * problem.unknowns.length > 5e6)
    return `A mesh of ${last} intervals is too fine for a study. Use coarser ones.`;
  if (refined === 'tol' && (values[0] >= 1 || last < 1e-12))
    return 'The tolerances of a study lie between 1e-12 and 1.';
  const next =
    refined === 'degree' ? last + 1 : refined === 'mesh' ? Math.round(last ** 2 / before) : last ** 2 / before;
  const beyond = hasExact(problem) || (refined === 'degree' && !degrees.includes(next)) ? [] : [Math.max(1e-13, next)];
  const series = refined === 'step' ? (plan.stepper ?? '') : plan.method;
  return {
    title: `Convergence of ${series} in the ${TITLES[refined]}`,
    varied: { name: NAMES[refined], log: refined !== 'degree', refined },
    against: hasExact(problem) ? 'exact' : 'next',
    trials: [...values, ...beyond].map((value, k) => ({
      series,
      value,
      variation: refinement(refined, subject, value),
      seconds: SECONDS.study,
      reference: k === values.length,
    })),
  };
}

function race({ methods: named }: Study & { kind: 'race' }, { problem, methods }: Subject): Design | string {
  const willing = methods.filter(({ objection }) => !objection).map(({ name }) => name);
  for (const name of named.filter((one) => !willing.includes(one))) {
    const objection = methods.find((entry) => entry.name === name)?.objection;
    const near = closest(name, willing);
    return objection
      ? `The method ${name} cannot take this problem: ${objection}. Race ${listed(willing)}.`
      : `There is no method ${name}. ${near ? `Did you mean ${near}? ` : ''}Race ${listed(willing)}.`;
  }
  const runners = named.length > 0 ? named : willing;
  const levels = LEVELS[problem.space.length];
  const trials = levels.flatMap((value, k) =>
    runners.map((name, m): Trial => ({
      series: name,
      value,
      variation: { afresh: true, method: { name }, tolerance: value, verify: false },
      seconds: SECONDS.race,
      after: k > 0 ? (k - 1) * runners.length + m : undefined,
      timed: true,
    })),
  );
  const value = levels[levels.length - 1] / (problem.space.length < 2 ? 100 : 10);
  const variation = { afresh: true, tolerance: value, verify: false };
  const reference = { series: 'reference', value, variation, seconds: SECONDS.study, reference: true };
  return {
    title: 'Method race',
    varied: { name: 'tol', log: true },
    against: hasExact(problem) ? 'exact' : 'reference',
    trials: hasExact(problem) ? trials : [...trials, reference],
  };
}

function designOf(study: Study, subject: Subject): Design | string {
  if (study.kind === 'convergence') return convergence(study, subject);
  if (study.kind === 'race') return race(study, subject);
  const seconds = SECONDS.study;
  if (study.kind === 'sweep') {
    const { parameter: name, log, values } = study;
    const trials = values.map((value) => ({ series: name, value, variation: { set: { [name]: value } }, seconds }));
    return { title: `Sweep of ${name}`, varied: { name, log }, trials };
  }
  const pinned = Object.entries(study.set).map(([name, value]) => `${name} = ${figure(value, 6)}`);
  return {
    title: `Pinned at ${pinned.join(', ')}`,
    varied: { name: 'run', log: false },
    against: 'next',
    trials: [
      { series: pinned.join(', '), value: 1, variation: { set: study.set }, seconds },
      { series: 'as written', value: 2, variation: {}, seconds },
    ],
  };
}

/** A study that cannot be made adds a fault. */
export function planStudies(subject: Subject, faults: Diagnostic[]): StudyPlan[] {
  const { studies, reports } = subject.problem;
  return studies.flatMap((study) => {
    const design = designOf(study, subject);
    if (typeof design !== 'string')
      return { kind: study.kind, line: study.place.line, reports: reports.map(({ name }) => name), ...design };
    faults.push(error(study.place, design));
    return [];
  });
}
