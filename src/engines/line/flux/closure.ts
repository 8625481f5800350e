/**
 * The rows at an end. The cells leave each equation its part of a balance there, which lacks the flux through the end. A
 * condition on a slope supplies that flux; any other condition takes the place of a row. Conditions belong to rows, not to unknowns.
 */
import type { Condition, Side } from '../../../problem/problem.js';
import {
  apply,
  contains,
  div,
  holdsUnknown,
  locally,
  mul,
  nodesOf,
  number,
  partial,
  sub,
} from '../../../symbolic/index.js';
import { substitute, total, unknown, ZERO, type Expr } from '../../../symbolic/index.js';
import { endOf, hasAxis } from '../ends.js';
import { atStart, genericValue, sampleTimes, samplerOf, startTime } from '../formulas.js';
import { isEased, spaceOrderIn } from '../model.js';
import { energyOf, nearEnd } from './characteristics.js';
import { mentions, type Needs } from './counting.js';
import { genericValues, inTime, rowsOf, type FluxForm } from './form.js';
import { slopeOf, withZero } from './rewritten.js';
import { identity, product, reduced } from './small-matrix.js';

/** A row at an end or a joint: Σ weight · (the cells' part of a row) + value. At a joint, the right node's rows follow the left one's. */
export interface JunctionRow {
  readonly parts: readonly { readonly row: number; readonly weight: number }[];
  readonly value: Expr;
  /** It is a condition that the initial values may contradict. */
  readonly eased?: boolean;
}

export const ownPart = (row: number, value: Expr = ZERO): JunctionRow => ({ parts: [{ row, weight: 1 }], value });

/** `root` with `slope` such that `condition`, which is linear in it, holds. */
export function eliminated(form: FluxForm, root: Expr, condition: Expr, slope: Expr): Expr {
  const [a, b] = [partial(condition, slope), partial(root, slope)];
  if (b === ZERO) return root;
  if (contains(b, (node) => node === slope)) {
    return substitute(root, new Map([[slope, sub(ZERO, div(withZero(condition, slope), a))]]), locally);
  }
  // A flux that is given as a whole keeps its meaning where its coefficient vanishes.
  const [ratio, [usual]] = [div(b, a), genericValues(form.model, div(b, a))];
  const differs = apply('less', number(1e-13 * Math.abs(usual)), apply('abs', sub(ratio, number(usual))));
  const factor = holdsUnknown(a) && Number.isFinite(usual) ? apply('if', differs, ratio, number(usual)) : ratio;
  return sub(withZero(root, slope), mul(factor, withZero(condition, slope)));
}

/** Whether a condition can be solved for this slope at all times. */
function solvable(form: FluxForm, condition: Expr, slope: Expr, x: number): boolean {
  const coefficient = partial(condition, slope);
  const switches = contains(
    coefficient,
    (node) =>
      node.kind === 'apply' &&
      ['if', 'heaviside'].includes(node.operator) &&
      partial(node, slope) === ZERO &&
      node.args.includes(ZERO),
  );
  const regular = sampleTimes(form.model).every((t) => Math.abs(genericValue(form.model, coefficient, x, t)) > 0);
  return regular && !switches && spaceOrderIn(coefficient) < 1 && spaceOrderIn(condition) === 1;
}

/** Puts the conditions on slopes into the fluxes. Returns those fluxes, the rows so served, and the other conditions. */
function withSlopeConditions(form: FluxForm, side: Side): { fluxes: Expr[]; served: number[]; rest: Expr[] } {
  const diffusive = rowsOf(form, 'diffusive');
  let fluxes = form.rows.map(({ flux }) => flux);
  let open = form.model.ends[side].map(({ residual }) => residual);
  const [served, rest] = [[] as number[], [] as Expr[]];
  while (open.length > 0) {
    const [condition, ...later] = open;
    const pairs = [...form.rows.keys()]
      .filter((c) => solvable(form, condition, slopeOf(c), endOf(form.model, side)))
      .flatMap((c) => diffusive.map((row) => ({ c, row })))
      .filter(({ c, row }) => !served.includes(row) && partial(form.rows[row].flux, slopeOf(c)) !== ZERO);
    // A field whose value is given as well is left its row for that.
    const claimed = (row: number): number =>
      Number([...rest, ...later].some((other) => spaceOrderIn(other) < 1 && mentions(other, row)));
    const pair = pairs
      .toSorted((a, b) => 2 * (claimed(a.row) - claimed(b.row)) + Number(b.c === b.row) - Number(a.c === a.row))
      .at(0);
    open = later;
    if (!pair) {
      rest.push(condition);
      continue;
    }
    served.push(pair.row);
    fluxes = fluxes.map((flux) => eliminated(form, flux, condition, slopeOf(pair.c)));
    open = later.map((other) => eliminated(form, other, condition, slopeOf(pair.c)));
    const w = form.velocities.get(pair.c);
    if (w !== undefined && !mentions(condition, w)) {
      fluxes = fluxes.map((flux) => eliminated(form, flux, inTime(form, condition), slopeOf(w)));
    }
  }
  return { fluxes, served, rest };
}

/** ∂(conditions)/∂(transported fields) at the start, a slope counting like a value. */
export function gradientsOf(form: FluxForm, given: readonly Expr[], side: Side): number[][] {
  const { model } = form;
  const x = nearEnd(form, side);
  return given.map((condition) => {
    const leafOf = spaceOrderIn(condition) > 0 ? slopeOf : unknown;
    const roots = rowsOf(form, 'transport').map((c) => partial(condition, leafOf(c)));
    const values = samplerOf(
      roots.map((root) => atStart(model, root)),
      model.problem.parameters,
      startTime(model),
    )(Float64Array.of(x));
    return values.some((value) => Math.abs(value) > 0)
      ? [...values]
      : roots.map((root) => genericValue(model, root, x, startTime(model)));
  });
}

/**
 * The transport rows under p conditions G u = g. The others are vᵀ H P⁻¹ (equations) for each v with G v = 0: the projection
 * that is orthogonal in the energy H, and so adds none (P. Olsson, Summation by parts, projections, and stability).
 */
function closeTransport(
  form: FluxForm,
  needs: Needs,
  side: Side,
  given: readonly Expr[],
  rows: JunctionRow[],
): number[] {
  const transport = rowsOf(form, 'transport');
  const { rows: echelon, pivots } = reduced(gradientsOf(form, given, side));
  const free = [...transport.keys()].filter((j) => !pivots.includes(j));
  const taken = pivots.map((pivot) => (pivot < 0 ? (free.shift() ?? 0) : pivot));
  const { waves } = needs.inflow;
  if (waves && !pivots.includes(-1)) {
    const plain = transport.map((i) => rows[i].value);
    for (const j of free) {
      const v = identity(transport.length)[j].map((unit, k) =>
        pivots.includes(k) ? -echelon[pivots.indexOf(k)][j] : unit,
      );
      const [weights] = product(product([v], energyOf(waves)), waves.inverseMass);
      rows[transport[j]] = {
        parts: weights.map((weight, k) => ({ row: transport[k], weight })).filter(({ weight }) => weight !== 0),
        value: total(weights.map((weight, k) => mul(number(weight), plain[k]))),
      };
    }
  }
  return taken.map((j) => transport[j]);
}

/** The conditions at an end that speak of transported fields alone. */
export const inflowConditions = (form: FluxForm, side: Side): Condition[] =>
  form.model.ends[side].filter(({ residual }) =>
    nodesOf([residual], 'unknown', locally).every(
      ({ index }) => (form.rows[index]?.kind ?? 'transport') === 'transport',
    ),
  );

/** One row for each field, given the right number of conditions. */
export function closeEnd(form: FluxForm, needs: Needs, side: Side): JunctionRow[] {
  const { model, velocities } = form;
  const { fluxes, served, rest } = withSlopeConditions(form, side);
  const area = number((1 - 2 * side) * endOf(model, side) ** model.power);
  const rows = form.rows.map(({ kind }, i) => {
    const symmetric = side === 0 && kind === 'diffusive' && !served.includes(i) && hasAxis(model);
    return ownPart(i, kind === 'boxed' || symmetric ? ZERO : mul(area, fluxes[i]));
  });
  const impose = (row: number, condition: Expr): void => {
    rows[row] = { parts: [], value: condition, eased: isEased(model, condition) };
    // With u given, u_t = w says nothing of u; and w is the rate of what is given.
    const moved = [...velocities].find(
      ([u, w]) =>
        form.rows[w].kind !== 'pointwise' &&
        rows[u].parts.length > 0 &&
        mentions(condition, u) &&
        !mentions(condition, w),
    );
    if (!moved || spaceOrderIn(condition) > 0) return;
    rows[moved[0]] = rows[row];
    rows[row] = { parts: [], value: inTime(form, condition) };
  };
  const open = new Set(rest);
  const fill = (slots: readonly number[], fits: (condition: Expr, row: number) => boolean, spare = 0): void => {
    for (const row of slots) {
      const condition = [...open].find((one) => fits(one, row));
      if (!condition || open.size <= spare || served.includes(row)) continue;
      impose(row, condition);
      served.push(row);
      open.delete(condition);
    }
  };
  const ofOwnField = (condition: Expr, row: number): boolean =>
    mentions(condition, row) || [...velocities].some(([u, w]) => w === row && mentions(condition, u));
  const transported = new Set(inflowConditions(form, side).map(({ residual }) => residual));
  const needed = [...needs.boxed, ...needs.required];
  fill(needed, ofOwnField);
  fill(needed, (condition) => !transported.has(condition));
  fill(needed, () => true);
  fill(needs.optional, ofOwnField, needs.inflow.least);
  fill(needs.optional, () => true, needs.inflow.most);
  const inflows = [...open];
  if (inflows.length > 0 && rowsOf(form, 'transport').length >= inflows.length) {
    closeTransport(form, needs, side, inflows, rows).forEach((row, k) => impose(row, inflows[k]));
  }
  return rows;
}
