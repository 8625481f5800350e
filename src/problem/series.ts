/** Sums over a counter, and the random field that is built from one. */
import type { Place } from '../language/diagnostic.js';
import { LIMITS } from '../language/limits.js';
import { fail } from '../language/syntax.js';
import {
  add,
  apply,
  counter,
  div,
  fold,
  isNonlocal,
  mul,
  number,
  ONE,
  sub,
  substitute,
  sum,
  total,
  variable,
  ZERO,
} from '../symbolic/index.js';
import type { Axis, Expr, ExprOf } from '../symbolic/index.js';
import { isConstant } from './calculus.js';
import type { Context } from './context.js';
import { entrywise, flattened, mapped, type Value } from './values.js';

const SWITCHES = new Set(['if', 'heaviside', 'mod', 'floor', 'abs', 'sign', 'min', 'max']);

/** Beyond this a sum with switches stays a loop, and its switches are left to the error control. */
const MOST_SWITCHES = 2000;

/** Whether the counter reaches a point value, or a switch that moves with the variables. */
function obstacleIn(terms: readonly Expr[], index: Expr): 'point' | 'switch' | undefined {
  let found: 'point' | 'switch' | undefined;
  const [COUNTED, MOVING] = [1, 2];
  fold<number>(terms, (node, flagsOf) => {
    const own = node === index ? COUNTED : Number(node.kind === 'variable' || node.kind === 'unknown') * MOVING;
    const flags = node.args.reduce((all, arg) => all | flagsOf(arg), own);
    if (flags & COUNTED && isNonlocal(node)) found = 'point';
    if (flags === COUNTED + MOVING && node.kind === 'apply' && SWITCHES.has(node.operator)) found ??= 'switch';
    return flags;
  });
  return found;
}

export class Series {
  private labels = 0;
  private terms = 0;
  /** The counters of the sums now being built, each with its least and greatest value. */
  private readonly open = new Map<Expr, readonly [number, number]>();
  private repeats = 1;

  constructor(private readonly context: Context) {}

  /** A leaf that no other formula holds. */
  freshCounter(): ExprOf<'counter'> {
    return counter(this.labels++) as ExprOf<'counter'>;
  }

  private extremes(bound: Expr, place: Place): number[] {
    if (!isConstant(bound)) fail(place, 'The bounds of a sum must be constants.');
    const values = [0, 1].map((end) =>
      this.context.valueOf(bound, new Map([...this.open].map(([index, range]) => [index, range[end]]))),
    );
    if (!values.every(Number.isInteger))
      fail(
        place,
        `The bounds of a sum must be whole numbers, but one is ${values.find((value) => !Number.isInteger(value))}.`,
      );
    return values;
  }

  /** `termAt` builds the term for a counter, or for a plain number when `numbered` (an entry such as b[k] needs one). */
  build(first: Expr, last: Expr, termAt: (index: Expr) => Value, numbered: boolean, place: Place): Value {
    const [least, most] = [Math.min(...this.extremes(first, place)), Math.max(...this.extremes(last, place))];
    const count = Math.max(0, most - least + 1);
    const before = this.terms;
    this.terms += count * this.repeats;
    if (this.terms > LIMITS.sumTerms || Math.max(-least, most) > Number.MAX_SAFE_INTEGER / 2) {
      this.terms = before;
      fail(
        place,
        `The sums have too many terms: the limit is ${LIMITS.sumTerms.toLocaleString('en')} in all. Use fewer.`,
      );
    }
    const numbers = (): Expr[] => Array.from({ length: count }, (_, k) => number(least + k));
    if (numbered && count > 0)
      return numbers()
        .map(termAt)
        .reduce((sofar, term) => entrywise(sofar, term, add, place));

    const [index, outerRepeats] = [this.freshCounter(), this.repeats];
    const fixed = [first, last].every((bound) => Number.isFinite(this.context.valueOf(bound)));
    this.open.set(index, [least, most]);
    this.repeats *= count;
    try {
      const term = termAt(index);
      const obstacle = obstacleIn(flattened(term), index);
      if (obstacle === 'point' && !fixed)
        fail(place, 'A sum of point values or integrals needs bounds that no other sum changes.');
      if (!obstacle || (obstacle === 'switch' && (!fixed || count > MOST_SWITCHES)))
        return mapped(term, (entry) => sum(index.label, entry, first, last));
      return mapped(term, (entry) => total(numbers().map((k) => substitute(entry, new Map([[index, k]])))));
    } finally {
      this.open.delete(index);
      this.repeats = outerRepeats;
    }
  }

  /**
   * tanh of a random Fourier sum, Σ a_n cos(2π n·s + φ_n) over a lattice of wave vectors n, with s the position as a
   * share of each interval. It is smooth, periodic over the box, and has mean zero before it is squashed.
   */
  noise(seed: Expr, axes: readonly { axis: Axis; from: number; to: number }[]): Expr {
    const highest = [32, 8, 4][axes.length - 1];
    const indices = axes.map(() => this.freshCounter());
    const mode = indices.reduce<Expr>((sofar, index) => add(mul(number(2 * highest + 1), sofar), index), ZERO);
    const draw = (offset: number): Expr => apply('random', seed, add(mul(number(2), mode), number(offset)));
    const turns = axes.map(({ axis, from, to }, i) =>
      mul(indices[i], div(sub(variable(axis), number(from)), number(to - from))),
    );
    const size = total(indices.map((index) => mul(index, index)));
    const amplitude = mul(div(size, add(size, number(0.01))), add(number(0.5), draw(0)));
    const wave = mul(amplitude, apply('cos', mul(number(2 * Math.PI), add(total(turns), draw(1)))));
    const series = indices.reduceRight(
      (term, index, i) => sum(index.label, term, i === 0 ? ZERO : number(-highest), number(highest)),
      wave,
    );
    // Each mode has variance about 1/2; this scale leaves the field a standard deviation near 1/2.
    const modes = (highest + 1) * (2 * highest + 1) ** (axes.length - 1);
    return apply('tanh', mul(div(ONE, number(Math.sqrt(1.4 * modes))), series));
  }
}
