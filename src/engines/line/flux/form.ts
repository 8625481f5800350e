/** Each equation of a line model as S − x^−m (x^m R)_x = 0, where the source S = P u_t + Q and the flux R hold no u_xx. */
import type { Problem } from '../../../problem/problem.js';
import { add, contains, differentiate, div, expand, held, locally, mul, nodesOf } from '../../../symbolic/index.js';
import { number, partial, postOrder, pow, rewrite, sub, substitute, TIME } from '../../../symbolic/index.js';
import { unknown, ZERO, type Expr } from '../../../symbolic/index.js';
import { genericValue, sampleTimes } from '../formulas.js';
import { lineModel, spaceOrderIn, X, type LineModel } from '../model.js';
import { withGuesses } from '../steady.js';
import { differentiates, prepared, rateOf, variesIn } from './rewritten.js';

/**
 * `diffusive` has a second derivative. Of those with first derivatives, `transport` has a time derivative too, and `boxed`
 * is imposed between the nodes and takes one condition, at either end. `pointwise` gives its field node by node.
 */
export type RowKind = 'diffusive' | 'transport' | 'boxed' | 'pointwise';

export interface Row {
  readonly kind: RowKind;
  readonly source: Expr;
  readonly flux: Expr;
}

export interface FluxForm {
  readonly model: LineModel;
  /** One for each field. */
  readonly rows: readonly Row[];
  /** For a field u whose equation is u_t = w, the field w. */
  readonly velocities: ReadonlyMap<number, number>;
  /** The fields that travel without being smoothed: those of transport equations, and the u and w of a wave. */
  readonly waves: readonly number[];
}

const JUMPING = new Set(['less', 'atMost', 'heaviside', 'sign', 'floor', 'mod']);

const mayJumpInSpace = (root: Expr): boolean =>
  contains(root, (node) => node.kind === 'apply' && JUMPING.has(node.operator) && contains(node, (arg) => arg === X));

/** Whether it is free of unknowns and a multiple of a power of x, so that a few values tell all of it. */
const isPowerOfX = (root: Expr): boolean =>
  !contains(
    root,
    (node) =>
      node.kind === 'unknown' ||
      (node !== X &&
        contains(node, (inner) => inner === X) &&
        !(node.kind === 'apply' && ['mul', 'div', 'neg', 'pow'].includes(node.operator))),
  );

/** An expression's values at a few unremarkable places, times and values of the unknowns. */
export const genericValues = (model: LineModel, root: Expr): number[] =>
  sampleTimes(model).flatMap((t) =>
    [0.0917, 0.4871, 0.8311].map((share) => genericValue(model, root, model.from + share * (model.to - model.from), t)),
  );

/** The derivatives of fluxes in an equation, u_xx counting as (u_x)_x, with all others carried out. */
function withOuterDerivatives(model: LineModel, fluxForm: Expr): { root: Expr; outer: Expr[] } {
  const varies = variesIn(model);
  const reach = (node: Expr): readonly Expr[] => (node.kind === 'held' ? [] : locally(node));
  const outerOf = (root: Expr): Expr[] => postOrder([root], reach).filter(({ kind }) => kind === 'held');
  const flat = rewrite(
    fluxForm,
    (node) => {
      if (node.kind === 'held') return node.axis === 0 ? held(expand(node.args[0], varies), 0) : expand(node, varies);
      const second = node.kind === 'unknown' && node.orders[0] === 2;
      return second ? held(unknown(node.index, [1, 0, 0, node.orders[TIME]]), 0) : undefined;
    },
    reach,
  );
  // A first derivative is no flux if it enters otherwise than with a plain coefficient.
  const tangled = outerOf(flat).filter((node) => {
    const coefficient = partial(flat, node);
    const plain = coefficient !== ZERO && outerOf(coefficient).length === 0 && spaceOrderIn(coefficient) < 1;
    const inCoefficient = outerOf(flat).some((other) => outerOf(partial(flat, other)).includes(node));
    return spaceOrderIn(node.args[0]) < 1 && (!plain || inCoefficient || mayJumpInSpace(coefficient));
  });
  const root = substitute(flat, new Map(tangled.map((node) => [node, expand(node, varies)])), reach);
  return { root, outer: outerOf(root) };
}

/**
 * A term c F_x is x^−m (x^m c F)_x − x^−m (x^m c)_x F. Where c jumps or holds a slope, the equation is divided by it instead.
 * Undefined for an equation that is not linear in its second derivatives.
 */
function split(model: LineModel, fluxForm: Expr): Omit<Row, 'kind'> | undefined {
  const { root, outer } = withOuterDerivatives(model, fluxForm);
  const weight = pow(X, number(model.power));
  const coefficients = outer.map((node) => partial(root, node));
  if (coefficients.some((c) => c === ZERO || contains(c, ({ kind }) => kind === 'held'))) return undefined;
  const awkward = (c: Expr): boolean => mayJumpInSpace(c) || spaceOrderIn(c) > 0;
  const divisor = coefficients.find(awkward);
  const scaled = (term: Expr): Expr => (divisor ? (term === divisor ? number(1) : div(term, divisor)) : term);
  let source = scaled(substitute(root, new Map(outer.map((node) => [node, ZERO]))));
  let flux = ZERO;
  for (const [j, node] of outer.entries()) {
    const [c, body] = [scaled(coefficients[j]), node.args[0]];
    if (spaceOrderIn(body) < 1 && divisor) {
      source = add(source, mul(c, expand(node, variesIn(model))));
      continue;
    }
    const drift = div(differentiate(mul(weight, c), 0, variesIn(model)), weight);
    const sizes = genericValues(model, c).map((size) => (1e-13 * Math.abs(size)) / (model.to - model.from));
    const constant = isPowerOfX(c) && genericValues(model, drift).every((value, i) => Math.abs(value) <= sizes[i]);
    if (!constant) source = sub(source, mul(drift, body));
    flux = sub(flux, mul(c, body));
  }
  return spaceOrderIn(source) < 2 && spaceOrderIn(flux) < 2 ? { source, flux } : undefined;
}

function kindOf(model: LineModel, field: number): RowKind {
  const { residual } = model.equations[field];
  const order = spaceOrderIn(residual);
  if (order === 2) return 'diffusive';
  if (order < 1 || !model.equations.some((other) => differentiates(other.residual, field))) return 'pointwise';
  const leaves = nodesOf([residual], 'unknown', locally);
  return leaves.some(({ index, orders }) => index < model.fields.length && orders[TIME] > 0) ? 'transport' : 'boxed';
}

function formOf(model: LineModel): FluxForm | undefined {
  const rows: Row[] = [];
  for (const [field, { residual, fluxForm }] of model.equations.entries()) {
    const kind = kindOf(model, field);
    const parts = kind === 'pointwise' ? { source: residual, flux: ZERO } : split(model, fluxForm);
    if (!parts) return undefined;
    rows.push({ kind, ...parts });
  }
  const fields = [...rows.keys()];
  const velocities = new Map(
    fields.flatMap((u) => fields.filter((w) => rows[u].source === sub(rateOf(u), unknown(w))).map((w) => [u, w])),
  );
  const vibrating = [...velocities].filter(([u, w]) => rows[w].kind === 'diffusive' && differentiates(rows[w].flux, u));
  const waves = [...fields.filter((c) => rows[c].kind === 'transport'), ...vibrating.flat()];
  return { model, rows, velocities, waves };
}

const forms = new WeakMap<Problem, FluxForm | undefined>();

/** Undefined if an equation is not linear in its second derivatives. */
export function fluxFormIfAny(problem: Problem): FluxForm | undefined {
  if (!forms.has(problem)) {
    forms.set(problem, formOf(prepared(problem.time ? lineModel(problem) : withGuesses(lineModel(problem)))));
  }
  return forms.get(problem);
}

/** Of a problem to which no objection was raised. */
export function fluxForm(problem: Problem): FluxForm {
  const form = fluxFormIfAny(problem);
  if (!form) throw new Error('the problem has no flux form');
  return form;
}

export const rowsOf = ({ rows }: FluxForm, ...kinds: RowKind[]): number[] =>
  [...rows.keys()].filter((i) => kinds.includes(rows[i].kind));

/** The name that the user knows a field by. */
export const nameOf = ({ problem, fields }: LineModel, field: number): string =>
  problem.unknowns[fields[field].source]?.name ?? fields[field].name;

/** The time derivative of a relation, with u_t written as w where the model has u_t = w. */
export const inTime = ({ model, velocities }: FluxForm, root: Expr): Expr =>
  rewrite(differentiate(root, TIME, variesIn(model)), (node) => {
    const w = node.kind === 'unknown' && node.orders[TIME] > 0 ? velocities.get(node.index) : undefined;
    return w === undefined || node.kind !== 'unknown' ? undefined : unknown(w, [node.orders[0], 0, 0, 0]);
  });
