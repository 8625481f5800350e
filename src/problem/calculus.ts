/** Derivatives, integrals and values elsewhere, in the problem's coordinates. */
import type { Place } from '../language/diagnostic.js';
import { LIMITS } from '../language/limits.js';
import { fail } from '../language/syntax.js';
import {
  at,
  AXES,
  contains,
  differentiate,
  div,
  expand,
  fold,
  held,
  holdsUnknown,
  locally,
  mul,
  nodesOf,
  normal,
  ONE,
  rebuild,
  reduce,
  rewrite,
  TIME,
  total,
  variable,
  ZERO,
} from '../symbolic/index.js';
import type { Axis, Expr, Reduction } from '../symbolic/index.js';
import type { Context } from './context.js';
import { jumpsWithUnknown } from './jumps.js';
import { entriesOf, flattened, isMatrix, isScalar, mapped, shapeOf, vector, type Value } from './values.js';

const RADIUS = variable(0);

/** A derivative in space of a compound of unknowns is `held`, since a method may want it as a flux. */
export function derivative(context: Context, expr: Expr, axis: Axis, place: Place, asFlux = false): Expr {
  const isField = (node: Expr): boolean => node.kind === 'unknown' && context.varies(node.index, axis);
  if (axis !== TIME && (asFlux || expr.kind !== 'unknown') && contains(expr, isField, locally)) return held(expr, axis);
  if (axis === TIME && nodesOf([expr], 'reduce').some(({ how }) => how !== 'integral')) {
    fail(place, 'A maximum or minimum over the domain cannot be differentiated in time.');
  }
  if (axis === TIME && jumpsWithUnknown(expr, context.parameters)) {
    fail(
      place,
      'This takes the time derivative of something that jumps with an unknown. Spread the jump over a narrow range, with tanh for example.',
    );
  }
  return differentiate(expr, axis, context.varies);
}

/** Carries out all `held` derivatives. */
export function expanded(context: Context, expr: Expr, place: Place): Expr {
  const result = expand(expr, context.varies);
  if (
    nodesOf([result], 'unknown').some(
      ({ orders }) => orders[0] + orders[1] + orders[2] + orders[3] > LIMITS.derivativeOrder,
    )
  ) {
    fail(place, `The limit on the order of a derivative is ${LIMITS.derivativeOrder}.`);
  }
  return result;
}

export function needSpace(context: Context, what: string, place: Place): void {
  if (context.dimension === 0)
    context.failOnce(
      'x',
      place,
      `${what} needs a space variable. Add its interval on a line of its own, such as "x in [0, 1]".`,
    );
}

/** The length of a unit step along an axis: r for the angle of polar coordinates. */
const metric = (context: Context, axis: Axis): Expr => (context.coordinates === 'polar' && axis === 1 ? RADIUS : ONE);

function weight({ coordinates }: Context): Expr {
  if (coordinates === 'cartesian') return ONE;
  return coordinates === 'spherical' ? mul(RADIUS, RADIUS) : RADIUS;
}

function refuseCurvedTensor(context: Context, what: string, place: Place): void {
  if (context.radial) fail(place, `${what} is available in cartesian coordinates only. Write out its components.`);
}

export function gradient(context: Context, value: Value, place: Place): Value {
  needSpace(context, 'A gradient', place);
  if (isMatrix(value)) fail(place, 'grad takes a number or a vector, not a matrix.');
  if (!isScalar(value)) refuseCurvedTensor(context, 'The gradient of a vector', place);
  return mapped(value, (entry) =>
    vector(context.spaceAxes.map((axis) => div(derivative(context, entry, axis, place), metric(context, axis)))),
  );
}

export function divergence(context: Context, flux: Value, place: Place): Value {
  needSpace(context, 'A divergence', place);
  if (isMatrix(flux)) {
    refuseCurvedTensor(context, 'The divergence of a matrix', place);
    return entriesOf(flux).map((row) => divergence(context, row, place));
  }
  const components = flattened(flux);
  if (components.length !== context.dimension) {
    fail(
      place,
      `div needs a vector with one entry for each of the ${context.dimension} space variables, but this is ${shapeOf(flux)}. Is a grad missing?`,
    );
  }
  return total(
    context.spaceAxes.map((axis) => {
      const factor = axis === 0 ? weight(context) : ONE;
      return div(
        derivative(context, mul(factor, components[axis]), axis, place, true),
        mul(factor, metric(context, axis)),
      );
    }),
  );
}

export function laplacian(context: Context, value: Value, place: Place): Value {
  needSpace(context, 'A Laplacian', place);
  if (!isScalar(value)) refuseCurvedTensor(context, 'The Laplacian of a vector', place);
  return mapped(value, (entry) => divergence(context, gradient(context, entry, place), place));
}

export function outwardNormal(context: Context, place: Place): Value {
  needSpace(context, 'A normal', place);
  return vector(context.spaceAxes.map(normal));
}

export function overDomain(context: Context, how: Reduction, body: Expr, place: Place): Expr {
  needSpace(context, how, place);
  const plain = expanded(context, body, place);
  return reduce(how, how === 'integral' ? mul(weight(context), plain) : plain);
}

/** `expr` at other coordinates. Only unknowns and reductions end up inside `at` nodes; all else is substituted. */
export function elsewhere(context: Context, expr: Expr, coordinates: readonly (Expr | undefined)[]): Expr {
  const moved = (node: Expr, point: readonly (Expr | undefined)[]): Expr => {
    if (node.kind === 'reduce')
      return at(
        node,
        AXES.map((axis) => (axis === TIME ? point[axis] : undefined)),
      );
    if (node.kind !== 'unknown') return at(node, point);
    return at(
      node,
      AXES.map((axis) => (context.varies(node.index, axis) ? point[axis] : undefined)),
    );
  };
  const reach = (node: Expr): readonly Expr[] => (node.kind === 'at' ? node.args.slice(1) : locally(node));
  const root = expand(expr, context.varies);
  const visit = (node: Expr, valueOf: (arg: Expr) => Expr): Expr => {
    if (node.kind === 'variable') return coordinates[node.axis] ?? node;
    if (node.kind === 'at') return moved(node.args[0], reach(node).map(valueOf));
    if (node.kind === 'unknown' || node.kind === 'reduce' || node.kind === 'jump') return moved(node, coordinates);
    return rebuild(node, node.args.map(valueOf));
  };
  return fold([root], visit, reach)(root);
}

/** Writes out the point values whose unknowns have been replaced by formulas. */
export const withPointsTaken = (context: Context, expr: Expr): Expr =>
  rewrite(expr, (node) => (node.kind === 'at' ? elsewhere(context, node.args[0], node.args.slice(1)) : undefined));

const isFixedLeaf = (node: Expr): boolean => ['number', 'parameter', 'apply', 'sum', 'counter'].includes(node.kind);

/** Whether nothing but parameters changes its value. */
export const isConstant = (expr: Expr): boolean => !contains(expr, (node) => !isFixedLeaf(node));

/** Whether `expr` is linear in the unknowns, up to terms that hold none. */
export function isLinear(expr: Expr): boolean {
  const degree = (node: Expr, degreeOf: (arg: Expr) => number): number => {
    if (node.kind === 'unknown') return 1;
    const [a = 0, b = 0, c = 0, ...rest] = node.args.map(degreeOf);
    const highest = Math.max(a, b, c, ...rest);
    if (highest === 0) return 0;
    if (node.kind === 'at') return Math.max(b, c, ...rest) > 0 ? 2 : a;
    if (node.kind === 'reduce') return node.how === 'integral' ? a : 2;
    if (node.kind !== 'apply' || ['add', 'sub', 'neg'].includes(node.operator)) return highest;
    if (node.operator === 'mul') return Math.min(2, a + b);
    return (node.operator === 'div' && b === 0) || (node.operator === 'if' && a === 0) ? highest : 2;
  };
  return expr === ZERO || !holdsUnknown(expr) || fold([expr], degree)(expr) <= 1;
}
