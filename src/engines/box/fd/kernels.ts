/** The compiled residual, Jacobian and mass matrix of each kind of node. */
import type { Coupling } from '../../../numerics/iterative/lattice.js';
import {
  add,
  compile,
  contains,
  mul,
  nodesOf,
  parameter,
  partial,
  postOrder,
  TIME,
  variable,
  ZERO,
  type Expr,
  type ExprOf,
  type Kernel,
} from '../../../symbolic/index.js';
import type { BoxModel } from './model.js';
import { ABOVE, BELOW, Differences, offsetOf, PER_AXIS, POSITION, slotOf, tap, type NodeKind } from './stencil.js';

/** A value that a kernel reads, with the order of its derivative in time. */
export interface Tap extends Coupling {
  readonly rate: number;
}

/** Its inputs are the `taps` of its kind that it reads, and then what it reads of the geometry of the first axis. */
export interface Compiled {
  readonly kernel: Kernel;
  readonly reads: readonly number[];
  readonly geometry: readonly number[];
}

/** An output: the derivative of a row by a tap. */
export interface Entry {
  readonly row: number;
  readonly tap: number;
}

export interface KindKernels {
  readonly taps: readonly Tap[];
  readonly residual: Compiled;
  /** ∂F/∂u + s ∂F/∂u_t + s² ∂F/∂u_tt, with s the parameter at `shiftSlot`. */
  readonly jacobian: Compiled & { readonly entries: readonly Entry[] };
  readonly mass: Compiled & { readonly entries: readonly Entry[]; readonly constant: boolean };
}

export class KernelStore {
  /** The problem's parameters, the geometry of the run in hand, and the shift. */
  readonly parameters: Float64Array;
  readonly shiftSlot: number;
  private readonly known = [new Map<NodeKind, KindKernels>(), new Map<NodeKind, KindKernels>()];

  constructor(private readonly model: BoxModel) {
    this.shiftSlot = model.problem.parameters.length + 3 * PER_AXIS;
    this.parameters = new Float64Array(this.shiftSlot + 1);
    this.parameters.set(model.problem.parameters);
  }

  of(kind: NodeKind, uniform: boolean): KindKernels {
    const known = this.known[Number(uniform)];
    const kernels = known.get(kind) ?? this.build(kind, uniform);
    known.set(kind, kernels);
    return kernels;
  }

  private build(kind: NodeKind, uniform: boolean): KindKernels {
    const rows = new Differences(this.model, kind, uniform).rows();
    const leaves = nodesOf(rows, 'unknown');
    const slot = (what: number): Expr => parameter(slotOf(this.model, 0, what));
    const compiled = (outputs: readonly Expr[]): Compiled => {
      const used = new Set(postOrder(outputs));
      const reads = leaves.flatMap((leaf, i) => (used.has(leaf) ? [i] : []));
      const geometry = (uniform ? [POSITION] : [POSITION, BELOW, ABOVE]).filter((what) => used.has(slot(what)));
      return {
        reads,
        geometry,
        kernel: compile([...reads.map((i) => leaves[i]), ...geometry.map(slot)], outputs, this.parameters),
      };
    };
    const derivatives = (by: (row: Expr, leaf: ExprOf<'unknown'>, i: number) => Expr): (Entry & { value: Expr })[] =>
      rows
        .flatMap((formula, row) => leaves.map((leaf, i) => ({ row, tap: i, value: by(formula, leaf, i) })))
        .filter(({ value }) => value !== ZERO);

    const valueOf = (leaf: ExprOf<'unknown'>, rate = 0): Expr => tap(leaf.index, offsetOf(leaf), rate);
    const shift = parameter(this.shiftSlot);
    const jacobian = derivatives((row, leaf, i) =>
      leaves.findIndex((other) => valueOf(other) === valueOf(leaf)) === i
        ? [2, 1, 0].reduce((sofar, rate) => add(mul(shift, sofar), partial(row, valueOf(leaf, rate))), ZERO)
        : ZERO,
    );
    const mass = derivatives((row, leaf) => (leaf.orders[TIME] > 0 ? partial(row, leaf) : ZERO));
    const changes = (node: Expr): boolean => node.kind === 'unknown' || node === variable(TIME);
    return {
      taps: leaves.map((leaf) => ({ component: leaf.index, offset: offsetOf(leaf), rate: leaf.orders[TIME] })),
      residual: compiled(rows),
      jacobian: { ...compiled(jacobian.map(({ value }) => value)), entries: jacobian },
      mass: {
        ...compiled(mass.map(({ value }) => value)),
        entries: mass,
        constant: mass.every(({ value }) => !contains(value, changes)),
      },
    };
  }
}
