/** Finds where formulas switch, and where they have narrow peaks or ramps that a mesh or a step could pass over. */
import type { Interval } from '../problem/problem.js';
import { apply, compile, counter, div, evaluate, fold, mul, neg, number, postOrder } from '../symbolic/index.js';
import { sub, substitute, TIME, variable, type Axis, type Expr, type ExprOf, type Kernel } from '../symbolic/index.js';

/** The formula has its old branch at `before` and its new one at `after`; they are a few roundings apart. */
export interface Switch {
  readonly before: number;
  readonly after: number;
  readonly at: number;
  /** The value itself may jump, and not only its slope. */
  readonly jumps: boolean;
}

export interface Peak {
  readonly at: number;
  readonly width: number;
}

export interface Landmarks {
  readonly switches: readonly Switch[];
  readonly peaks: readonly Peak[];
}

type Span = Pick<Interval, 'from' | 'to'>;

const SAMPLES = 1024;
/** A feature counts as narrow below this share of the interval. */
const NARROW = 0.02;
const MOST_FOUND = 20_000;
const MOST_TERMS = 200;

/** A switch is where `level` changes sign or, if `whole`, its whole part. */
function switchOf(node: ExprOf<'apply'>): { level: Expr; whole?: boolean; jumps: boolean } | undefined {
  const [a, b] = node.args;
  if (node.operator === 'less' || node.operator === 'atMost') return { level: sub(a, b), jumps: true };
  if (node.operator === 'heaviside' || node.operator === 'sign') return { level: a, jumps: true };
  if (node.operator === 'min' || node.operator === 'max') return { level: sub(a, b), jumps: false };
  if (node.operator === 'abs') return { level: a, jumps: false };
  if (node.operator === 'rank') return { level: node, whole: true, jumps: false };
  if (node.operator === 'floor') return { level: a, whole: true, jumps: true };
  return node.operator === 'mod' ? { level: div(a, b), whole: true, jumps: true } : undefined;
}

/** The node changes markedly where `level` changes by 1: about a maximum of it, or, if `centred`, about a zero. */
function shapeOf(node: ExprOf<'apply'>): { level: Expr; centred: boolean } | undefined {
  const [a, b] = node.args;
  const logarithm = (of: Expr): Expr => apply('log', apply('abs', of));
  if (['sech', 'cosh', 'tanh', 'erf', 'erfc', 'atan'].includes(node.operator)) return { level: a, centred: true };
  if (node.operator === 'exp') return { level: a, centred: false };
  if (node.operator === 'div') return { level: neg(logarithm(b)), centred: false };
  return node.operator === 'pow' ? { level: mul(b, logarithm(a)), centred: false } : undefined;
}

class Scan {
  /** Increasing. */
  points: Float64Array;
  values: Float64Array;
  private readonly one = new Float64Array(1);

  constructor(
    private readonly kernel: Kernel,
    points: Float64Array,
  ) {
    this.points = points;
    this.values = this.sample(points);
  }

  at(x: number): number {
    this.one[0] = x;
    this.kernel(0, 1, this.one, this.one);
    return this.one[0];
  }

  /** The places of local maxima (sign 1) or minima (sign −1), by golden section. */
  extremes(sign: 1 | -1): number[] {
    const { points, values } = this;
    const found: number[] = [];
    for (let i = 0, last = points.length - 1; i <= last && found.length < SAMPLES; i++) {
      const left = Math.max(0, i - 1);
      const right = Math.min(last, i + 1);
      const rises = i === 0 || sign * values[i] > sign * values[left];
      if (!rises || !(sign * values[i] >= sign * values[right])) continue;
      let [low, high] = [points[left], points[right]];
      for (let iteration = 0; iteration < 55; iteration++) {
        const [a, b] = [low + 0.382 * (high - low), low + 0.618 * (high - low)];
        if (sign * this.at(a) >= sign * this.at(b)) high = b;
        else low = a;
      }
      found.push(sign * this.at(low) > sign * values[i] ? low : points[i]);
    }
    return found;
  }

  /** Adds the extremes to the samples, so that a level which only dips across a threshold is seen to cross it. */
  sharpen(): void {
    this.points = merged(this.points, [...this.extremes(1), ...this.extremes(-1)]);
    this.values = this.sample(this.points);
  }

  /** Pairs of neighbouring floating-point numbers between which `branch` of the level changes. */
  crossings(branch: (value: number) => number): [number, number][] {
    const { points, values } = this;
    const found: [number, number][] = [];
    for (let i = 0; i + 1 < points.length; i++) {
      const final = branch(values[i + 1]);
      for (
        let low = points[i], current = branch(values[i]);
        Math.abs(current - final) > 0 && found.length < MOST_FOUND;
      ) {
        let high = points[i + 1];
        for (let halvings = 0, middle = (low + high) / 2; middle > low && middle < high && halvings < 100; halvings++) {
          if (branch(this.at(middle)) === current) low = middle;
          else high = middle;
          middle = (low + high) / 2;
        }
        found.push([low, high]);
        low = high;
        current = branch(this.at(high));
      }
    }
    return found;
  }

  /** The distance from x within which the level changes by 1, if that is narrow. */
  widthAt(x: number, { from, to }: Span): number | undefined {
    const level = this.at(x);
    if (!Number.isFinite(level)) return undefined;
    const differs = (other: number): boolean => other >= from && other <= to && Math.abs(this.at(other) - level) >= 1;
    let width = NARROW * (to - from);
    if (!differs(x - width) && !differs(x + width)) return undefined;
    while (differs(x - width / 2) || differs(x + width / 2)) {
      width /= 2;
      if (width < 1e-12 * (to - from)) return undefined;
    }
    return width;
  }

  private sample(points: Float64Array): Float64Array {
    const values = new Float64Array(points.length);
    this.kernel(0, points.length, points, values);
    return values;
  }
}

function merged(points: Float64Array, more: readonly number[]): Float64Array {
  if (more.length === 0) return points;
  const [extra, all] = [Float64Array.from(more).sort(), new Float64Array(points.length + more.length)];
  let count = 0;
  for (let i = 0, j = 0; i + j < all.length;) {
    const x = j === extra.length || points[i] <= extra[j] ? points[i++] : extra[j++];
    if (count === 0 || x !== all[count - 1]) all[count++] = x;
  }
  return all.subarray(0, count);
}

/** The terms of short sums, which the graph keeps as loops. */
function termsOfSums(roots: readonly Expr[], parameters: Float64Array): Expr[] {
  return postOrder(roots).flatMap((node) => {
    if (node.kind !== 'sum') return [];
    const [first, last] = node.args.slice(1).map((bound) => evaluate(bound, parameters));
    const count = last - first < MOST_TERMS ? last - first + 1 : 0;
    return Array.from({ length: count }, (_, k) =>
      substitute(node.args[0], new Map([[counter(node.label), number(first + k)]])),
    );
  });
}

/** The shortest decimal between two neighbouring numbers or next to them: 0.3, and not 0.30000000000000004. */
function plainest(before: number, after: number, slack: number): number {
  if (before <= slack && after >= -slack) return 0;
  const rounded = Number(after.toPrecision(14));
  return Math.abs(rounded - after) <= slack ? rounded : after;
}

/**
 * The landmarks along one axis of all parts of `roots` that depend on nothing else: fix other variables beforehand to see
 * more. Inner parts are scanned first and their landmarks join the samples, so `mod(t, 1) < 0.001` is found in full.
 */
export function findLandmarks(roots: readonly Expr[], axis: Axis, span: Span, parameters: Float64Array): Landmarks {
  const along = variable(axis);
  const all = [...roots, ...termsOfSums(roots, parameters)];
  const dependence = fold<'constant' | 'axis' | 'other'>(all, (node, of) => {
    if (node === along) return 'axis';
    if (node.kind === 'number' || node.kind === 'parameter') return 'constant';
    if (node.kind !== 'apply' || node.args.some((arg) => of(arg) === 'other')) return 'other';
    return node.args.some((arg) => of(arg) === 'axis') ? 'axis' : 'constant';
  });
  const { from, to } = span;
  let points: Float64Array = new Float64Array(SAMPLES + 1);
  for (let i = 0; i <= SAMPLES; i++) points[i] = from + ((to - from) * i) / SAMPLES;
  const scan = (level: Expr): Scan => new Scan(compile([along], [level], parameters), points);

  const switches: Switch[] = [];
  const peaks: Peak[] = [];
  for (const node of postOrder(all)) {
    if (node.kind !== 'apply' || dependence(node) !== 'axis' || switches.length >= MOST_FOUND) continue;
    const switching = switchOf(node);
    if (switching) {
      const levels = scan(switching.level);
      levels.sharpen();
      const pairs = levels.crossings(switching.whole ? Math.floor : Math.sign);
      for (const [before, after] of pairs) switches.push({ before, after, at: after, jumps: switching.jumps });
      points = merged(points, pairs.flat());
    }
    const shape = shapeOf(node);
    if (!shape || (node.operator === 'div' && dependence(node.args[1]) !== 'axis')) continue;
    const levels = scan(shape.level);
    if (shape.centred) levels.sharpen();
    const centres = shape.centred
      ? [...levels.crossings(Math.sign).map(([, x]) => x), ...levels.extremes(1), ...levels.extremes(-1)]
      : levels.extremes(1);
    if (node.operator === 'exp') centres.push(...levels.crossings(Math.sign).map(([, x]) => x));
    for (const at of centres) {
      const width = shape.centred && Math.abs(levels.at(at)) > 20 ? undefined : levels.widthAt(at, span);
      if (width !== undefined) peaks.push({ at, width });
    }
  }
  return { switches: distinctSwitches(switches, span, axis === TIME), peaks: distinctPeaks(peaks) };
}

/** Joins switches that only rounding parts. Those at the ends of a space interval are dropped; in time they still tell the branch. */
function distinctSwitches(switches: readonly Switch[], { from, to }: Span, keepEnds: boolean): Switch[] {
  const slackAt = (x: number): number => 16 * Number.EPSILON * Math.abs(x) + 1e-25 * (to - from);
  const distinct: Switch[] = [];
  for (const next of switches.toSorted((a, b) => a.before - b.before)) {
    const last = distinct.at(-1);
    const joins = last !== undefined && next.before - last.after <= slackAt(next.before);
    const [before, after] = [joins ? last.before : next.before, Math.max(next.after, joins ? last.after : -Infinity)];
    if (joins) distinct.pop();
    const end = [from, to].find((x) => before - slackAt(x) <= x && x <= after + slackAt(x));
    const at = end ?? plainest(before, after, slackAt(after));
    distinct.push({ before, after, at, jumps: next.jumps || (joins && last.jumps) });
  }
  return distinct.filter(({ at }) => keepEnds || (at > from && at < to));
}

function distinctPeaks(peaks: readonly Peak[]): Peak[] {
  const distinct: Peak[] = [];
  for (const peak of peaks.toSorted((a, b) => a.at - b.at)) {
    const last = distinct.at(-1);
    if (!last || peak.at - last.at > Math.min(peak.width, last.width)) distinct.push(peak);
    else if (peak.width < last.width) distinct[distinct.length - 1] = peak;
  }
  return distinct;
}

/** The formulas with one variable set to a value. */
export const fixing = (roots: readonly Expr[], axis: Axis, value: number): Expr[] =>
  roots.map((root) => substitute(root, new Map([[variable(axis), number(value)]])));
