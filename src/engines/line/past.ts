import { asLine, type LineField } from '../../field/field.js';
import { derivativeOf, valueAt } from '../../field/line.js';
import type { Interval } from '../../problem/problem.js';
import { compile, differentiate, evaluate, nodesOf, rewrite, sub, TIME, variable } from '../../symbolic/index.js';
import { ZERO, type Expr, type Kernel } from '../../symbolic/index.js';
import { findLandmarks, fixing } from '../landmarks.js';
import type { Progress } from '../task.js';
import type { Memory } from '../time/scheme.js';
import { timetable } from '../time/timetable.js';
import { X, type LineModel } from './model.js';

const T = variable(TIME);
/** A jump at the start returns one derivative higher after each delay; past this many, no stepper here notices. */
const GENERATIONS = 6;
const MOST_KINKS = 2000;

/** One accepted step: the solution at Chebyshev times through it, all on one mesh. */
interface Step {
  readonly times: readonly number[];
  readonly fields: readonly LineField[];
}

interface Compiled {
  readonly when: Kernel;
  readonly where: Kernel;
  readonly history: Kernel;
  readonly leaves: readonly { readonly unknown: number; readonly order: number }[];
  readonly body: Kernel;
}

/** t less the time that a delay node looks at, at 65 times through the span. */
export function lagsOf({ problem }: LineModel, delay: Expr, span: Interval): number[] {
  return Array.from({ length: 65 }, (_, i) => {
    const t = span.from + ((span.to - span.from) * i) / 64;
    return evaluate(sub(T, delay.args[4]), problem.parameters, new Map([[T, t]]));
  });
}

/**
 * The values that a model's `delays` take: from the history's formula up to the start, and from the stepper's own
 * polynomials after it. While no step is longer than the shortest delay they are known functions, with no part in a Jacobian.
 */
export class Past implements Memory {
  readonly shortest: number;
  readonly jumps: readonly number[];
  readonly kinks: readonly number[];
  private readonly longest: number;
  private readonly compiled = new Map<Expr, Compiled>();
  private steps: Step[] = [];
  private recordedTo: number;

  constructor(
    private readonly model: LineModel,
    private readonly span: Interval,
  ) {
    const lags = model.delays.flatMap((delay) => lagsOf(model, delay, span));
    this.longest = 1.1 * Math.max(...lags);
    // A delay that starts from zero is followed by extrapolation while it is shorter than a step.
    this.shortest = Math.max(Math.min(...lags), 1e-4 * Math.max(...lags));
    this.recordedTo = span.from;
    const histories = model.problem.unknowns.flatMap(({ history }) => (history ? [history.value] : []));
    const before = { from: span.from - this.longest, to: span.from };
    const inHistory = findLandmarks(fixing(histories, 0, model.from), TIME, before, model.problem.parameters).switches;
    const sources = [...inHistory.map(({ at }) => at), ...timetable(model.problem, span).map(({ from }) => from)];
    this.jumps = this.echoes(sources);
    const kinks: number[] = [];
    for (let generation = 1, times = this.jumps; generation < GENERATIONS && kinks.length < MOST_KINKS; generation++) {
      kinks.push(...(times = this.echoes(times)));
    }
    this.kinks = kinks;
  }

  record(step: Progress): void {
    const [from, to] = [this.recordedTo, step.t ?? this.recordedTo];
    if (!(to > from)) return;
    const degree = Math.max(2, step.order);
    const times = Array.from({ length: degree + 1 }, (_, j) =>
      j === degree ? to : from + ((to - from) * (1 - Math.cos((Math.PI * j) / degree))) / 2,
    );
    this.steps.push({ times, fields: times.map((t) => asLine(step.snapshot(t).field)) });
    this.recordedTo = to;
    if (this.steps.length % 64 === 0)
      this.steps = this.steps.filter((kept) => kept.times[kept.times.length - 1] >= to - this.longest);
  }

  /** The value of one of the model's `delays` at time t, for each x. */
  values(delay: Expr, t: number, x: Float64Array): Float64Array {
    const { when, where, history, leaves, body } = this.compiledOf(delay);
    const [then, points, out] = [new Float64Array(1), new Float64Array(x.length), new Float64Array(x.length)];
    when(t, 1, x, then);
    where(t, x.length, x, points);
    if (then[0] <= this.span.from || this.steps.length === 0) {
      history(Math.min(then[0], this.span.from), x.length, points, out);
      return out;
    }
    const derivatives = [this.fieldAt(then[0])];
    const input = new Float64Array(x.length * (1 + leaves.length));
    points.forEach((at, i) => {
      input[i * (1 + leaves.length)] = at;
      leaves.forEach(({ unknown, order }, j) => {
        while (derivatives.length <= order) derivatives.push(derivativeOf(derivatives[derivatives.length - 1]));
        const value = valueAt(derivatives[order], unknown, at);
        input[i * (1 + leaves.length) + 1 + j] =
          order === 0 && this.model.problem.unknowns[unknown].kept ? Math.max(0, value) : value;
      });
    });
    body(then[0], x.length, input, out);
    return out;
  }

  /** The times within the span at which some delay looks back at one of the given times. */
  private echoes(times: readonly number[]): number[] {
    const { model, span } = this;
    const found = model.delays.flatMap((delay) => {
      const lookedAt = (t: number): number => evaluate(delay.args[4], model.problem.parameters, new Map([[T, t]]));
      return times.flatMap((time) => {
        if (!(lookedAt(span.from) < time && lookedAt(span.to) >= time - 1e-12 * this.shortest)) return [];
        let [low, high] = [span.from, span.to];
        for (let halvings = 0; halvings < 64; halvings++) {
          if (lookedAt((low + high) / 2) < time) low = (low + high) / 2;
          else high = (low + high) / 2;
        }
        return [high];
      });
    });
    const sorted = found.toSorted((a, b) => a - b);
    return sorted.filter((t, i) => i === 0 || t - sorted[i - 1] > 1e-10 * this.shortest).slice(0, MOST_KINKS);
  }

  private fieldAt(t: number): LineField {
    let [low, high] = [0, this.steps.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.steps[middle].times[0] < t) low = middle;
      else high = middle - 1;
    }
    const { times, fields } = this.steps[low];
    const coefficients = new Float64Array(fields[0].coefficients.length);
    times.forEach((node, j) => {
      // Nodes of a step shorter than the rounding of t coincide, and any one of them then serves.
      const weight =
        new Set(times).size < times.length
          ? Number(j === 0)
          : times.reduce((product, other) => (other === node ? product : (product * (t - other)) / (node - other)), 1);
      for (let i = 0; i < coefficients.length; i++) coefficients[i] += weight * fields[j].coefficients[i];
    });
    return { ...fields[0], coefficients };
  }

  private compiledOf(delay: Expr): Compiled {
    const known = this.compiled.get(delay);
    if (known) return known;
    const { problem, fields, scalars } = this.model;
    const sourceOf = (index: number): number => [...fields, ...scalars][index].source;
    const [body, where, , , when] = delay.args;
    const history = rewrite(body, (node) => {
      if (node.kind !== 'unknown') return undefined;
      let value = problem.unknowns[sourceOf(node.index)].history?.value ?? ZERO;
      for (let order = 0; order < node.orders[0]; order++) value = differentiate(value, 0);
      return value;
    });
    const leaves = nodesOf([body], 'unknown');
    const made = {
      when: compile([X], [when], problem.parameters),
      where: compile([X], [where], problem.parameters),
      history: compile([X], [history], problem.parameters),
      leaves: leaves.map(({ index, orders }) => ({ unknown: sourceOf(index), order: orders[0] })),
      body: compile([X, ...leaves], [body], problem.parameters),
    };
    this.compiled.set(delay, made);
    return made;
  }
}

/** A new, empty past for one run through time, if the model has delays. Give it to `march` as the `memory`. */
export const pastOf = (model: LineModel): Past | undefined =>
  model.delays.length > 0 && model.problem.time ? new Past(model, model.problem.time) : undefined;
