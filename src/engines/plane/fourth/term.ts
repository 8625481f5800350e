/** A term of a weak form at one point, compiled. It sees the unknown and the test function through probes. */
import { compile, holdsUnknown, nodesOf, normal, partial, postOrder, rewrite } from '../../../symbolic/index.js';
import { TIME, unknown, variable, ZERO, type Expr, type Kernel } from '../../../symbolic/index.js';
import { holdsTime } from '../core/form.js';
import { U } from './calculus.js';

/** The weights of the traces from the two sides of a face. In a cell and on the boundary there is only the first. */
export const TRACES = { own: [1, 0], other: [0, 1], mean: [0.5, 0.5], jump: [1, -1] } as const;
export type Trace = keyof typeof TRACES;

export interface Probe {
  /** A sum of space derivatives of the unknown, with factors that hold only numbers and the normal. */
  readonly operator: Expr;
  readonly trace: Trace;
  /** Which of the system's levels it reads: the time derivative of that order, or `PREVIOUS`. */
  readonly level: number;
}

/** The level of the solution at the start of an Euler step. It counts as data. */
export const PREVIOUS = 3;
export const VALUE: Probe = { operator: U, trace: 'own', level: 0 };

/** Inputs that are not the unknown take indices past it. */
const input = (k: number): Expr => unknown(1000 + k);
/** The d-th root of a cell's measure; on a face, the mean of that over its cells. */
export const SIZE = input(0);
/** On a face: `SIZE`, or the width of the thinner cell across it if that is less. */
export const WIDTH = input(1);
export const DIAMETER = input(2);
/** Of the boundary; positive where the region is convex. */
export const CURVATURE = input(3);
export const LOAD = input(4);

export const POSITION = [variable(0), variable(1), variable(2)];
export const NORMAL = [normal(0), normal(1)];
const GIVEN = new Set([...POSITION, ...NORMAL, SIZE, WIDTH, DIAMETER, CURVATURE, LOAD]);

/** Derivatives of the factors of the tests by the trials, and the kernel that writes them in this order. */
export interface Jacobian {
  readonly couplings: readonly { readonly test: Probe; readonly trial: Probe }[];
  readonly kernel: Kernel;
  readonly level: number;
  /** It depends on neither the solution nor the time. */
  readonly constant: boolean;
}

export interface Term {
  /** The inputs of the kernels at each point: these, and then the trials. */
  readonly given: readonly Expr[];
  readonly trials: readonly Probe[];
  /** One for each output, in a term of a weak form. */
  readonly tests: readonly Probe[];
  readonly outputs: number;
  readonly kernel: Kernel;
  readonly jacobians: readonly Jacobian[];
}

const FIRST_SYMBOL = 2000;

/** Hands out a symbol for each probe, and compiles formulas in those symbols. */
export class Probes {
  private readonly known: (Probe & { readonly tests: boolean })[] = [];

  /** A derivative that a formula holds bare is taken by the trace `usual`. */
  constructor(
    private readonly parameters: Float64Array,
    readonly usual: Trace,
  ) {}

  trial(operator: Expr, trace = this.usual, level = 0): Expr {
    return this.symbol({ operator, trace, level }, false);
  }

  test(operator: Expr, trace = this.usual): Expr {
    return this.symbol({ operator, trace, level: 0 }, true);
  }

  /** The formula with its bare derivatives taken by one trace. With `lagged`, the unknown is that of the previous step. */
  traced(root: Expr, trace = this.usual, lagged = false): Expr {
    return rewrite(root, (node) => {
      if (node.kind !== 'unknown' || node.index !== 0) return undefined;
      const [x, y, z] = node.orders;
      return this.trial(unknown(0, [x, y, z, 0]), trace, node.orders[TIME] || (lagged ? PREVIOUS : 0));
    });
  }

  /** For a formula that is linear in the tests. */
  weak(form: Expr): Term {
    const root = this.traced(form);
    const tests = this.symbolsIn([root]).filter((symbol) => this.probeOf(symbol).tests);
    const outputs = tests.map((symbol) => partial(root, symbol));
    const { term, inputs, trials } = this.compiled(outputs);
    const entries = tests.flatMap((test, k) =>
      trials.flatMap((trial) => {
        const entry = partial(outputs[k], trial);
        const constant = !holdsTime(entry) && !(holdsUnknown(entry) && this.symbolsIn([entry]).length > 0);
        return entry === ZERO ? [] : { test: this.probeOf(test), trial: this.probeOf(trial), entry, constant };
      }),
    );
    const jacobians = [0, 1, 2].flatMap((level) =>
      [true, false].flatMap((constant) => {
        const couplings = entries.filter((one) => one.trial.level === level && one.constant === constant);
        if (couplings.length === 0) return [];
        const kernel = compile(
          inputs,
          couplings.map(({ entry }) => entry),
          this.parameters,
        );
        return { couplings, kernel, level, constant };
      }),
    );
    return { ...term, tests: tests.map((symbol) => this.probeOf(symbol)), jacobians };
  }

  /** For formulas that are only evaluated. */
  plain(roots: readonly Expr[]): Term {
    return this.compiled(roots.map((root) => this.traced(root))).term;
  }

  private compiled(outputs: readonly Expr[]): { term: Term; inputs: Expr[]; trials: Expr[] } {
    const given = postOrder(outputs).filter((node) => GIVEN.has(node));
    const trials = this.symbolsIn(outputs);
    const inputs = [...given, ...trials];
    const kernel = compile(inputs, outputs, this.parameters);
    const probes = trials.map((symbol) => this.probeOf(symbol));
    return {
      term: { given, trials: probes, tests: [], outputs: outputs.length, kernel, jacobians: [] },
      inputs,
      trials,
    };
  }

  private symbolsIn(roots: readonly Expr[]): Expr[] {
    return nodesOf(roots, 'unknown').filter(({ index }) => index >= FIRST_SYMBOL);
  }

  private probeOf(symbol: Expr): Probe & { readonly tests: boolean } {
    return this.known[symbol.kind === 'unknown' ? symbol.index - FIRST_SYMBOL : -1];
  }

  private symbol({ operator, trace, level }: Probe, tests: boolean): Expr {
    if (operator === ZERO) return ZERO;
    const found = this.known.findIndex(
      (one) => one.operator === operator && one.trace === trace && one.level === level && one.tests === tests,
    );
    return unknown(FIRST_SYMBOL + (found < 0 ? this.known.push({ operator, trace, level, tests }) - 1 : found));
  }
}
