/**
 * The difference equations of one kind of node, as formulas in the values at its neighbours. Their Jacobian is then exact,
 * whatever the fluxes and conditions hold.
 */
import {
  add,
  apply,
  contains,
  div,
  expand,
  holdsUnknown,
  mul,
  neg,
  nodesOf,
  number,
  ONE,
  parameter,
  partial,
  postOrder,
  spaceOrderOf,
  sub,
  substitute,
  TIME,
  total,
  unknown,
  variable,
  ZERO,
  type Axis,
  type Expr,
  type ExprOf,
} from '../../../symbolic/index.js';
import { signatureOf } from './cuts.js';
import { coefficient, derivativeOf, type BoxModel } from './model.js';

/**
 * What lies to one side of a node: a neighbour; the axis r = 0; another part of the same node's cell; or the boundary,
 * with the condition on each unknown's normal derivative where it has one.
 */
export type Beside = 'open' | 'axis' | 'inner' | readonly (Expr | undefined)[];

export interface NodeKind {
  /** By axis, below and above. */
  readonly sides: readonly (readonly Beside[])[];
  /** By unknown, the conditions that give its value here in place of its equation. */
  readonly given: readonly (readonly Expr[])[];
}

export type Offset = readonly [number, number, number];
const HERE: Offset = [0, 0, 0];
/** Orders from this on, less it, are offsets: no derivative is of so high an order. */
const TAP = 100;

/** An unknown, or its first or second time derivative, at a neighbour. */
export const tap = (component: number, [i, j, k]: Offset, rate: number): Expr =>
  unknown(component, [TAP + i, TAP + j, TAP + k, rate]);
export const offsetOf = ({ orders }: ExprOf<'unknown'>): Offset => [orders[0] - TAP, orders[1] - TAP, orders[2] - TAP];

/**
 * The grid enters as parameters after the problem's own, five an axis: the node's coordinate, the spacings below and
 * above, the shift of the point at which the equation is taken, and the period where the lower neighbour lies at the far end.
 */
export const [POSITION, BELOW, ABOVE, SHIFT, WRAP, PER_AXIS] = [0, 1, 2, 3, 4, 5];
export const slotOf = ({ problem }: BoxModel, axis: number, what: number): number =>
  problem.parameters.length + PER_AXIS * axis + what;

const moved = (offset: Offset, axis: number, side: number): Offset => [
  offset[0] + (axis === 0 ? 2 * side - 1 : 0),
  offset[1] + (axis === 1 ? 2 * side - 1 : 0),
  offset[2] + (axis === 2 ? 2 * side - 1 : 0),
];
const [HALF, TWO] = [number(0.5), number(2)];
/** By the reciprocal, which is the same along a row of nodes. */
const over = (value: Expr, length: Expr): Expr => mul(div(ONE, length), value);
const mean = (terms: readonly Expr[]): Expr => mul(number(1 / terms.length), total(terms));
const directionsOf = ({ orders }: ExprOf<'unknown'>): Axis[] =>
  ([0, 1, 2] as const).flatMap((axis) => Array.from({ length: orders[axis] }, () => axis));

type Leaf = ExprOf<'unknown'>;

/** Replaces the unknowns, outermost held derivatives and space variables of a formula. */
function placed(formula: Expr, replace: (node: Expr) => Expr | undefined): Expr {
  const leaves = postOrder([formula], (node) => (node.kind === 'held' ? [] : node.args));
  const pairs = leaves.flatMap((node) => {
    const isLeaf = node.kind === 'unknown' || node.kind === 'held' || (node.kind === 'variable' && node.axis !== TIME);
    const value = isLeaf ? replace(node) : undefined;
    return value ? [[node, value] as const] : [];
  });
  return substitute(formula, new Map(pairs));
}

export class Differences {
  private readonly slopes = new Map<Axis, readonly Expr[]>();

  constructor(
    private readonly model: BoxModel,
    private readonly kind: NodeKind,
    /** The first axis has equal spacings. */
    private readonly uniform: boolean,
  ) {}

  rows(): Expr[] {
    return this.model.equations.map((equation, k) => {
      const given = this.kind.given[k];
      if (given.length === 0) return this.atNode(equation, this.model.upwind ? k : undefined);
      const weights = given.map((condition) => partial(condition, unknown(k)));
      const averaged = given.length > 1 && weights.every((weight) => weight !== ZERO && !holdsUnknown(weight));
      const condition = averaged ? mean(given.map((own, i) => div(own, weights[i]))) : given[0];
      return this.atNode(condition, undefined, this.model.axes);
    });
  }

  private geometry(axis: number, what: number): Expr {
    return parameter(slotOf(this.model, axis, what));
  }

  private isOpen(axis: number, side: number): boolean {
    return this.kind.sides[axis][side] === 'open';
  }

  private openSides(axis: number): number[] {
    return [0, 1].filter((side) => this.isOpen(axis, side));
  }

  /** Beyond the boundary, the spacing is that inside it. */
  private spacing(axis: number, side: number): Expr {
    const own = this.isOpen(axis, side) ? side : 1 - side;
    return this.geometry(axis, own === 0 && !(this.uniform && axis === 0) ? BELOW : ABOVE);
  }

  private coordinate(axis: number): Expr {
    return add(this.geometry(axis, POSITION), this.geometry(axis, SHIFT));
  }

  /** The coordinate a share of the way to a neighbour. */
  private towards(axis: number, side: number, share: Expr): Expr {
    const [position, step] = [this.geometry(axis, POSITION), mul(share, this.spacing(axis, side))];
    return side ? add(position, step) : sub(add(position, this.geometry(axis, WRAP)), step);
  }

  private oneSided({ index, orders }: Leaf, axis: number, side: number, from = HERE): Expr {
    const [near, far] = [tap(index, from, orders[TIME]), tap(index, moved(from, axis, side), orders[TIME])];
    return over(side ? sub(far, near) : sub(near, far), this.spacing(axis, side));
  }

  /** [h₋ (u_E − u_O) / h₊ + h₊ (u_O − u_W) / h₋] / (h₋ + h₊), or the one difference that there is. */
  private central(leaf: Leaf, axis: number, from = HERE): Expr {
    const open = this.openSides(axis);
    if (open.length === 1) return this.oneSided(leaf, axis, open[0], from);
    const width = add(this.spacing(axis, 0), this.spacing(axis, 1));
    return total(
      open.map((side) => mul(div(this.spacing(axis, 1 - side), width), this.oneSided(leaf, axis, side, from))),
    );
  }

  /**
   * The normal derivatives that the conditions give, by elimination in the order of the unknowns. A condition that is not
   * linear in them takes one Newton step from the one-sided difference, which is accurate to second order too.
   */
  private wallSlopes(axis: Axis, wall: readonly (Expr | undefined)[]): Expr[] {
    const symbols = wall.map((_, k) => derivativeOf(k, axis) as Leaf);
    const held = wall.flatMap((condition, k) => (condition ? [{ condition, k }] : []));
    const isSymbol = (node: Expr): boolean => held.some(({ k }) => symbols[k] === node);
    const linear = held.every(({ condition }) =>
      held.every(({ k }) => !contains(partial(condition, symbols[k]), isSymbol)),
    );
    const slopes = symbols.map((symbol, k) => (wall[k] && linear ? ZERO : this.central(symbol, axis)));
    const here = (formula: Expr): Expr =>
      placed(formula, (node) => {
        if (node.kind === 'variable')
          return node.axis === axis ? this.geometry(axis, POSITION) : this.coordinate(node.axis);
        if (node.kind !== 'unknown') return undefined;
        if (node === symbols[node.index]) return slopes[node.index];
        const [direction] = directionsOf(node);
        return direction === undefined ? tap(node.index, HERE, node.orders[TIME]) : this.central(node, direction);
      });
    const rows = held.map(({ condition }) => [
      ...held.map(({ k }) => here(partial(condition, symbols[k]))),
      here(condition),
    ]);
    rows.forEach((row, p) => {
      // Where the flux's coefficient vanishes, as k(u) may, the slope does not matter.
      const pivot = row[p];
      rows[p] = row.map((entry) => apply('if', pivot, div(entry, pivot), ZERO));
      rows.forEach((other, q) => q === p || (rows[q] = other.map((entry, c) => sub(entry, mul(other[p], rows[p][c])))));
    });
    held.forEach(({ k }, p) => (slopes[k] = sub(slopes[k], rows[p][held.length])));
    return slopes;
  }

  /** The derivative along an axis, at a node that has no neighbour to one side. */
  private edgeSlope(leaf: Leaf, axis: Axis, side: number): Expr {
    const wall = this.kind.sides[axis][side];
    if (typeof wall === 'string') return ZERO;
    const slopes = this.slopes.get(axis) ?? this.wallSlopes(axis, wall);
    this.slopes.set(axis, slopes);
    let slope = slopes[leaf.index];
    for (let rate = 0; rate < leaf.orders[TIME]; rate++) {
      const before = slope;
      const terms = nodesOf([before], 'unknown').map((node) =>
        mul(partial(before, node), tap(node.index, offsetOf(node), node.orders[TIME] + 1)),
      );
      slope = total([partial(before, variable(TIME)), ...terms]);
    }
    return slope;
  }

  /** The difference to one side, where a ghost node mirrors the inner neighbour: u_ghost = u_inner + 2h ∂u/∂n. */
  private withGhost(leaf: Leaf, axis: Axis, side: number): Expr {
    if (this.isOpen(axis, side)) return this.oneSided(leaf, axis, side);
    return sub(mul(TWO, this.edgeSlope(leaf, axis, side)), this.oneSided(leaf, axis, 1 - side));
  }

  private second(leaf: Leaf, axis: Axis): Expr {
    const width = mul(HALF, add(this.spacing(axis, 0), this.spacing(axis, 1)));
    return over(sub(this.withGhost(leaf, axis, 1), this.withGhost(leaf, axis, 0)), width);
  }

  private first(leaf: Leaf, axis: Axis): Expr {
    const side = this.kind.sides[axis].findIndex((beside) => beside !== 'open');
    const beside = this.kind.sides[axis][side];
    if (side < 0 || beside === 'inner') return this.central(leaf, axis);
    // On the axis the equation is taken at r = h/4, where u_r = r u_rr.
    return beside === 'axis' ? mul(this.coordinate(axis), this.second(leaf, axis)) : this.edgeSlope(leaf, axis, side);
  }

  /** The mean of the north-west and south-east cells' differences; on the boundary, of the cells that there are. */
  private cross(leaf: Leaf, a: Axis, b: Axis): Expr {
    const cells = this.openSides(a).flatMap((p) => this.openSides(b).map((q) => [p, q]));
    const terms = (cells.length === 4 ? cells.filter(([p, q]) => p !== q) : cells).map(([p, q]) => {
      const rise = sub(this.oneSided(leaf, a, p, moved(HERE, b, q)), this.oneSided(leaf, a, p));
      return over(q ? rise : neg(rise), this.spacing(b, q));
    });
    return mean(terms);
  }

  /** Has the sign of an equation's diffusion. A first-order one has none, and goes by its u_t, or else by its u. */
  private diffusionSign(k: number): Expr {
    const { problem, axes } = this.model;
    const sign = sub(total(axes.map((axis) => coefficient(problem, k, axis, axis))), coefficient(problem, k, TIME));
    return sign !== ZERO ? sign : neg(apply('if', coefficient(problem, k), coefficient(problem, k), ONE));
  }

  /** `upwinded` is the equation whose own convection is taken upwind. Along the `unshifted` axes the point is the node's. */
  private atNode(formula: Expr, upwinded?: number, unshifted: readonly Axis[] = []): Expr {
    return placed(formula, (node) => {
      if (node.kind === 'variable')
        return unshifted.includes(node.axis) ? this.geometry(node.axis, POSITION) : this.coordinate(node.axis);
      const lean = upwinded === undefined ? ZERO : mul(partial(formula, node), this.diffusionSign(upwinded));
      if (node.kind === 'held') return this.divergence(node.args[0], node.axis, upwinded, lean);
      if (node.kind !== 'unknown') return undefined;
      const [a, b] = directionsOf(node);
      if (a === undefined) return tap(node.index, HERE, node.orders[TIME]);
      if (b !== undefined) return a === b ? this.second(node, a) : this.cross(node, a, b);
      const plain = this.kind.sides[a].every((beside) => beside !== 'axis' && beside !== 'inner');
      if (node.index !== upwinded || !plain) return this.first(node, a);
      return apply(
        'if',
        apply('less', ZERO, this.atNode(lean)),
        this.withGhost(node, a, 1),
        this.withGhost(node, a, 0),
      );
    });
  }

  /** The difference of the fluxes through the two sides of the node's cell, over its width. */
  private divergence(flux: Expr, axis: Axis, upwinded: number | undefined, lean: Expr): Expr {
    const [below, above] = [0, 1].map((side) => {
      const beside = this.kind.sides[axis][side];
      if (beside === 'open')
        return total(
          this.partsOfFace(flux, axis).map(({ share, point }) =>
            mul(share, this.atMidpoint(flux, axis, side, point, upwinded, lean)),
          ),
        );
      return typeof beside === 'string' ? ZERO : this.atNode(expand(flux), undefined, [axis]);
    });
    return over(sub(above, below), mul(HALF, total(this.openSides(axis).map((side) => this.spacing(axis, side)))));
  }

  /**
   * Where on a side of the cell a flux is taken, by the other axes. It must be the same from both nodes, so it is not
   * shifted as the equation may be. A flux that switches is taken on each half of the side, since a jump may part them.
   */
  private partsOfFace(flux: Expr, axis: Axis): { share: Expr; point: Expr[] }[] {
    const switches = signatureOf([flux]);
    return this.model.axes.reduce<{ share: Expr; point: Expr[] }[]>(
      (parts, other) => {
        const halved =
          other !== axis &&
          (this.kind.sides[other][0] === 'axis' || contains(switches, (node) => node === variable(other)));
        if (!halved)
          return parts.map(({ share, point }) => ({ share, point: [...point, this.geometry(other, POSITION)] }));
        const open = this.openSides(other);
        const width = total(open.map((side) => this.spacing(other, side)));
        return parts.flatMap(({ share, point }) =>
          open.map((side) => ({
            share: mul(share, div(this.spacing(other, side), width)),
            point: [...point, this.towards(other, side, number(0.25))],
          })),
        );
      },
      [{ share: ONE, point: [] }],
    );
  }

  private atMidpoint(
    flux: Expr,
    axis: Axis,
    side: number,
    point: readonly Expr[],
    upwinded?: number,
    lean: Expr = ZERO,
  ): Expr {
    const there = moved(HERE, axis, side);
    const pointwise = (body: Expr, offset: Offset, position: Expr): Expr =>
      placed(body, (node) => {
        if (node.kind === 'unknown') return tap(node.index, offset, node.orders[TIME]);
        return node.kind === 'variable' && node.axis !== axis ? point[node.axis] : position;
      });
    const differentiates = (node: Expr): boolean =>
      node.kind === 'held' || (node.kind === 'unknown' && spaceOrderOf(node.orders) > 0);
    return placed(flux, (node) => {
      if (node.kind === 'variable') return node.axis === axis ? this.towards(axis, side, HALF) : point[node.axis];
      if (node.kind === 'held') {
        const [body] = node.args;
        if (node.axis !== axis || contains(body, differentiates))
          return this.atMidpoint(expand(node), axis, side, point);
        const [near, far] = [
          pointwise(body, HERE, this.geometry(axis, POSITION)),
          pointwise(body, there, this.towards(axis, side, ONE)),
        ];
        return over(side ? sub(far, near) : sub(near, far), this.spacing(axis, side));
      }
      if (node.kind !== 'unknown') return undefined;
      const [direction] = directionsOf(node);
      if (direction === axis) return this.oneSided(node, axis, side);
      if (direction !== undefined) return mean([this.central(node, direction), this.central(node, direction, there)]);
      const ends = [HERE, there].map((offset) => tap(node.index, offset, node.orders[TIME]));
      if (node.index !== upwinded || node.orders[TIME] > 0) return mean(ends);
      const factor = contains(
        lean,
        (inner) => inner.kind === 'held' || (inner.kind === 'unknown' && spaceOrderOf(inner.orders) > 1),
      )
        ? this.atNode(lean)
        : this.atMidpoint(lean, axis, side, point);
      const forward = apply('less', ZERO, mul(factor, this.atMidpoint(partial(flux, node), axis, side, point)));
      return apply('if', forward, ends[side], ends[1 - side]);
    });
  }
}
