/** A term of a weak form at one point, compiled: what multiplies the test function and its gradient, and the Jacobian of that. */
import { compile, holdsUnknown, nodesOf, partial, spaceOrderOf, TIME, ZERO } from '../../../symbolic/index.js';
import type { Expr, Kernel } from '../../../symbolic/index.js';
import { OTHER_POSITION, SHARPNESS } from './conditions.js';
import { holdsTime, jet, NORMAL, X, Y } from './form.js';

export const FACE_INPUTS = [X, Y, ...OTHER_POSITION, ...NORMAL, SHARPNESS];

const FIRST_SUPPLIED = 2000;
/** Input k of those that an engine writes into the batches itself, such as a velocity. `shift` is the number of unknowns on the right of a face. */
export const supplied = (k: number, shift = 0): Expr => jet(FIRST_SUPPLIED + 100 * k + shift);

/**
 * An unknown on the left (0) or right (1) side of a face, or its test function: its value, and with a width of 3 also its
 * gradient. In formulas, unknown c on the right has the index c + the number of unknowns.
 */
export interface Slot {
  readonly side: number;
  readonly component: number;
  /** How often it is differentiated in time. */
  readonly level: number;
  readonly width: number;
  /** Its place among a point's inputs or outputs. */
  readonly at: number;
}

/** Nine entries from `at` on: the derivatives of a test slot's three outputs by a trial slot's three inputs. */
export interface Coupling {
  readonly test: Slot;
  readonly trial: Slot;
  /** 1 if the test function's gradient takes no part. */
  readonly width: number;
  readonly at: number;
}

export interface Jacobian {
  readonly couplings: readonly Coupling[];
  readonly kernel: Kernel;
  /** It depends on neither the solution nor the time. */
  readonly constant: boolean;
}

export interface Term {
  /** The first inputs, which are no unknowns. */
  readonly given: readonly Expr[];
  readonly inputs: number;
  readonly outputs: number;
  readonly trials: readonly Slot[];
  readonly tests: readonly Slot[];
  readonly kernel: Kernel;
  /** By level. */
  readonly jacobians: readonly Jacobian[];
  /** Further values at each point, from the same inputs. */
  readonly probe: Kernel;
}

const DERIVATIVES = [0, 1, 2];

/** `given` are the inputs that the space fills in. `rows` has, for each test function in turn (those of the right side last), the factors of v, v_x and v_y. */
export function termOf(
  given: readonly Expr[],
  components: number,
  rows: readonly (readonly Expr[])[],
  probes: readonly Expr[],
  parameters: Float64Array,
): Term {
  const inputs = [...given];
  const leaves = nodesOf([...rows.flat(), ...probes], 'unknown');
  const slotOf = (index: number, level: number, width: number, at: number): Slot => ({
    side: Math.floor(index / components),
    component: index % components,
    level,
    width,
    at,
  });
  const trials = rows.flatMap((_, index) =>
    DERIVATIVES.flatMap((level) => {
      const own = leaves.filter((leaf) => leaf.index === index && leaf.orders[TIME] === level);
      if (own.length === 0) return [];
      const slot = slotOf(index, level, own.some(({ orders }) => spaceOrderOf(orders) > 0) ? 3 : 1, inputs.length);
      inputs.push(...DERIVATIVES.slice(0, slot.width).map((d) => jet(index, d, level)));
      return slot;
    }),
  );
  const outputs: Expr[] = [];
  const tests = rows.flatMap((row, index) => {
    if (row.every((entry) => entry === ZERO)) return [];
    const slot = slotOf(index, 0, row[1] === ZERO && row[2] === ZERO ? 1 : 3, outputs.length);
    outputs.push(...row.slice(0, slot.width));
    return slot;
  });
  const jacobians = DERIVATIVES.map((level): Jacobian => {
    const entries: Expr[] = [];
    const couplings = tests.flatMap((test) =>
      trials.flatMap((trial) => {
        if (trial.level !== level) return [];
        const nine = DERIVATIVES.flatMap((a) =>
          DERIVATIVES.map((b) =>
            a < test.width && b < trial.width ? partial(outputs[test.at + a], inputs[trial.at + b]) : ZERO,
          ),
        );
        if (nine.every((entry) => entry === ZERO)) return [];
        const width = nine.slice(3).every((entry) => entry === ZERO) ? 1 : 3;
        return { test, trial, width, at: entries.push(...nine) - 9 };
      }),
    );
    const varies = (entry: Expr): boolean =>
      holdsTime(entry) ||
      (holdsUnknown(entry) &&
        nodesOf([entry], 'unknown').some(({ index }) => index < rows.length || index >= FIRST_SUPPLIED));
    return { couplings, kernel: compile(inputs, entries, parameters), constant: !entries.some(varies) };
  });
  return {
    given,
    inputs: inputs.length,
    outputs: outputs.length,
    trials,
    tests,
    kernel: compile(inputs, outputs, parameters),
    jacobians,
    probe: compile(inputs, probes, parameters),
  };
}
