/** From text to a plan: which engine and stepper take the problem, and every fault that shows before solving. */
import type { Configured, Engine, Habits } from '../engines/engine.js';
import { ENGINES } from '../engines/index.js';
import { delayStability } from '../engines/line/delay-checks.js';
import { lineModel } from '../engines/line/model.js';
import { listed, type Options } from '../engines/options.js';
import { defaultStepper, STEPPERS, type StepperDescriptor } from '../engines/steppers.js';
import type { Stepping } from '../engines/task.js';
import { closest, error, hasErrors, REFINABLE, START_OF_TEXT, type Diagnostic } from '../language/index.js';
import { analyse } from '../problem/index.js';
import type { Analysis, Choice, Problem, Steering } from '../problem/problem.js';
import { checkProblem } from './checks.js';
import type { MenuEntry, Plan, Review, RunOptions } from './events.js';
import { obstacleTo, planStudies } from './study/plan.js';
import { varied } from './study/variation.js';
import { defaultTolerance } from './tolerance.js';

/** A valid problem, with all that is needed to solve it. */
export interface Job {
  readonly problem: Problem;
  readonly engine: Configured;
  readonly habits: Habits;
  readonly stepping: Stepping;
  readonly plan: Plan;
  readonly remarks: readonly string[];
}

type Offered = Pick<Engine, 'name' | 'summary' | 'options' | 'objection'>;

const optionsMenu = (options: Options): MenuEntry['options'] =>
  Object.entries(options).map(([name, { help, words }]) => ({ name, help, words }));

function menuOf(offered: readonly Offered[], objectionTo: (entry: Offered) => string | undefined): MenuEntry[] {
  return offered.map((entry) => ({
    name: entry.name,
    summary: entry.summary,
    objection: objectionTo(entry),
    options: optionsMenu(entry.options),
  }));
}

/** The entry that a `method` or `stepper` line names. An unknown name, or one that objects, adds a fault. */
function named<Entry extends Offered>(
  what: 'method' | 'stepper',
  choice: Choice,
  offered: readonly Entry[],
  menu: readonly MenuEntry[],
  faults: Diagnostic[],
): Entry | undefined {
  const willing = menu.filter(({ objection }) => !objection).map(({ name }) => name);
  const offer =
    willing.length > 0
      ? ` Use ${listed(willing)}, or remove this line to have one chosen.`
      : ` No ${what} here takes it.`;
  const index = offered.findIndex(({ name }) => name === choice.name);
  if (index < 0) {
    const near = closest(
      choice.name,
      offered.map(({ name }) => name),
    );
    faults.push(
      error(
        choice.namePlace,
        `There is no ${what} ${choice.name}.${near ? ` Did you mean ${near}?` : ''}${offer}`,
        near,
      ),
    );
  } else if (menu[index].objection) {
    faults.push(
      error(
        choice.namePlace,
        `The ${what} ${choice.name} cannot take this problem: ${menu[index].objection}.${offer}`,
        willing.at(0),
      ),
    );
  }
  return offered[index];
}

function noMethod({ equations }: Problem, methods: readonly MenuEntry[]): Diagnostic {
  const distance = ({ objection = '' }: MenuEntry): number =>
    objection.includes('space variable') ? 2 : Number(objection.includes('order'));
  const fitting = methods.toSorted((a, b) => distance(a) - distance(b));
  const nearest = fitting.filter((entry) => distance(entry) === distance(fitting[0])).slice(0, 3);
  const reasons = nearest.map(({ name, objection }) => ` Not ${name}, since ${objection}.`);
  return error(
    equations.at(0)?.place ?? START_OF_TEXT,
    `This problem is understood, but no method here solves it yet.${reasons.join('')}`,
  );
}

function planOf(problem: Problem, engine: Engine, stepper: StepperDescriptor, habits: Habits): Plan {
  const { space, time, steering, unknowns } = problem;
  return {
    method: engine.name,
    methodTitle: engine.title,
    reason: steering.method ? 'the text asks for it' : engine.reason(problem),
    stepper: time && stepper.name,
    space: space.map(({ name, from, to }) => ({ name, from, to })),
    time: time && { from: time.from, to: time.to },
    outputTimes: problem.outputTimes,
    unknowns: unknowns.map(({ name, kind, exact }) => ({
      name,
      varies: kind === 'field',
      hasExact: exact !== undefined,
    })),
    reports: [...problem.reports.map(({ name }) => name), ...(habits.figures ?? [])],
    plots: problem.plots.map(({ label, range, colour }) => ({ label, range, colour })),
    tolerance: steering.tolerance
      ? steering.tolerance.relative || steering.tolerance.absolute
      : defaultTolerance(problem),
  };
}

/** What theory says of the problem, where that is no cause for a warning. */
function remarksOn(problem: Problem): string[] {
  const stability = problem.traits.delay && problem.space.length < 2 ? delayStability(lineModel(problem)) : undefined;
  return stability && !stability.unstable ? [stability.message] : [];
}

export const inTextOrder = (diagnostics: readonly Diagnostic[]): Diagnostic[] =>
  diagnostics.toSorted((a, b) => a.line - b.line || a.column - b.column);

function sidesOfBox({ space: [x, y] }: Problem): Review['boundary'] {
  return [
    { names: ['left'], points: [x.from, y.to, x.from, y.from] },
    { names: ['bottom'], points: [x.from, y.from, x.to, y.from] },
    { names: ['right'], points: [x.to, y.from, x.to, y.to] },
    { names: ['top'], points: [x.to, y.to, x.from, y.to] },
  ];
}

type Surveyed = Analysis & Pick<Review, 'boundary'>;

/** Reads and checks a plane region, which needs geometry that most texts never load. */
async function surveyed(analysis: Analysis, files: RunOptions['files']): Promise<Surveyed> {
  const region = analysis.problem?.region ?? analysis.region;
  if (!region) return analysis;
  const { readRegion, withRegion } = await import('../engines/plane/domain/check.js');
  if (!analysis.problem) {
    const { faults, boundary } = readRegion(region, files);
    return { ...analysis, boundary, diagnostics: [...analysis.diagnostics, ...faults] };
  }
  const { problem, faults, boundary } = withRegion(analysis.problem, region, files);
  return { ...analysis, problem, boundary, diagnostics: [...analysis.diagnostics, ...faults] };
}

export interface Reviewed {
  readonly review: Review;
  /** Absent when the text is invalid. */
  readonly job?: Job;
}

function reviewWith(
  analysis: Surveyed,
  methods: readonly MenuEntry[],
  engine: Engine | undefined,
  faults: Diagnostic[],
): Reviewed {
  const { problem, steering } = analysis;
  const configured = engine?.configure(steering.method, faults);
  const taken = problem && engine && configured && !methods[ENGINES.indexOf(engine)].objection;
  const habits = taken ? configured.habits(problem) : {};
  const steppers = menuOf(STEPPERS, (entry) => {
    if (!problem?.time) return problem && 'a steady problem has no steps in time';
    return entry.objection(problem) ?? habits.unsoundSteppers?.[entry.name];
  });
  const stepper = steering.stepper
    ? named('stepper', steering.stepper, STEPPERS, steppers, faults)
    : problem && defaultStepper(problem, habits.stepper);
  const stepping = stepper?.configure(steering.stepper, faults);
  if (steering.solver && engine && !engine.takesSolver) {
    faults.push(
      error(
        steering.solver.place,
        `The method ${engine.name} has its own linear solver and takes no other. Remove this line.`,
      ),
    );
  }
  if (problem) faults.push(...checkProblem(problem, stepping));
  if (taken) faults.push(...configured.inspect(problem));

  const review: Review = {
    outline: analysis.outline,
    boundary:
      analysis.boundary ?? (problem && faults.some(({ highlight }) => highlight) ? sidesOfBox(problem) : undefined),
    diagnostics: inTextOrder(faults),
    methods,
    steppers,
  };
  if (hasErrors(faults) || !taken || !stepper || !stepping) return { review };
  const plan = planOf(problem, engine, stepper, habits);
  const studies = planStudies({ problem, plan, engine, methods }, faults);
  if (hasErrors(faults)) return { review: { ...review, diagnostics: inTextOrder(faults) } };
  const refinable = REFINABLE.filter((refined) => !obstacleTo(refined, { problem, engine }));
  const remarks = remarksOn(problem);
  const outline = { ...review.outline, notes: [...review.outline.notes, ...remarks] };
  return {
    review: { ...review, outline, plan, studies, refinable },
    job: { problem, engine: configured, habits, stepping, plan, remarks },
  };
}

/** With no `method` line, `understudy` gives the next method that suits the problem, should the first break down. */
export async function reviewText(
  text: string,
  options: RunOptions = {},
): Promise<Reviewed & { steering: Steering; understudy: () => Reviewed | undefined }> {
  const analysis = varied(
    await surveyed(await analyse(text, options.set, options.files), options.files),
    options.variation,
  );
  const { problem, steering, diagnostics } = analysis;
  const faults = [...diagnostics];
  const methods = menuOf(ENGINES, (entry) => problem && entry.objection(problem));
  const willing = problem ? ENGINES.filter((_, i) => !methods[i].objection) : [];
  const volunteer = (after?: Engine): Engine | undefined =>
    problem && willing.find((entry) => entry !== after && (entry.volunteers?.(problem) ?? true));
  const engine = steering.method
    ? named('method', steering.method, ENGINES, methods, faults)
    : (volunteer() ?? willing.at(0));
  if (problem && !steering.method && !engine) faults.push(noMethod(problem, methods));
  const next = steering.method ? undefined : volunteer(engine);
  await Promise.all([engine, next].map(async (entry) => entry?.prepare?.()));

  const understudy = (): Reviewed | undefined => {
    const { review, job } = reviewWith(analysis, methods, next, [...diagnostics]);
    if (!job) return undefined;
    const plan = { ...job.plan, reason: `${engine?.name} broke down on this problem` };
    return { review: { ...review, plan }, job: { ...job, plan } };
  };
  return { ...reviewWith(analysis, methods, engine, faults), steering, understudy };
}
