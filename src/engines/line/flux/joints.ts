/** Places inside the interval at which a field may jump. Each has two nodes, and rows that tie them together. */
import { error, type Diagnostic } from '../../../language/index.js';
import type { InterfaceCondition } from '../../../problem/problem.js';
import { add, div, locally, mul, nodesOf, number, partial, rewrite, sub, TIME } from '../../../symbolic/index.js';
import { unknown, ZERO, type Expr } from '../../../symbolic/index.js';
import { findLandmarks, fixing } from '../../landmarks.js';
import { figure } from '../../task.js';
import { genericValue, sampleTimes, startTime } from '../formulas.js';
import { isEased, spaceOrderIn, X } from '../model.js';
import { ownPart, type JunctionRow } from './closure.js';
import { mentions } from './counting.js';
import { nameOf, rowsOf, type FluxForm } from './form.js';
import { besidePoint } from './grid.js';
import { differentiates } from './rewritten.js';

/** An expression just left (0) or right (1) of a joint. The side of a field is kept as its order along the unused third axis. */
const onSide = ({ model }: FluxForm, root: Expr, x: number, side: number): Expr =>
  rewrite(
    root,
    (node) => {
      if (node === X) return number(besidePoint(x, 2 * side - 1, model.to - model.from));
      const isField = node.kind === 'unknown' && node.index < model.fields.length;
      return isField ? unknown(node.index, [node.orders[0], 0, side, node.orders[TIME]]) : undefined;
    },
    locally,
  );

const jumpOf = (form: FluxForm, root: Expr, x: number): Expr => sub(onSide(form, root, x, 1), onSide(form, root, x, 0));

/** A field outside `jump(...)` stands for the mean of its two sides, and a product such as k u_x for the mean of the product. */
function twoSided(form: FluxForm, { residual, position }: InterfaceCondition): Expr {
  const [left, right] = [0, 1].map((side) =>
    rewrite(
      onSide(form, residual, position, side),
      (node) => (node.kind === 'jump' ? jumpOf(form, node.args[0], position) : undefined),
      locally,
    ),
  );
  return left === right ? left : mul(number(0.5), add(left, right));
}

/** Nothing ties the two sides of a field that no equation differentiates. */
const isLoose = ({ model, rows, waves }: FluxForm, field: number): boolean =>
  rows[field].kind === 'pointwise' &&
  !waves.includes(field) &&
  !model.equations.some(({ residual }) => differentiates(residual, field));

/** Whether a first-order flux jumps with its coefficients, so that the field must jump to keep the flux continuous. */
function fluxJumps(form: FluxForm, row: number, x: number): boolean {
  const { model, rows } = form;
  if (rows[row].kind === 'diffusive') return false;
  return sampleTimes(model).some((t) => {
    const [left, right] = [0, 1].map((side) => genericValue(model, onSide(form, rows[row].flux, x, side), x, t));
    return Math.abs(left - right) > 1e-8 * Math.abs(left + right);
  });
}

/** Increasing. `switches` are those of the coefficients. */
export function jointsOf(form: FluxForm, switches: readonly number[]): number[] {
  const { model, rows } = form;
  const loose = [...rows.keys()].filter((c) => isLoose(form, c));
  const initial = fixing(
    loose.map((c) => model.fields[c].initial ?? ZERO),
    TIME,
    startTime(model),
  );
  const given = model.interfaces.map(({ position }) => position);
  const found = [
    ...switches.filter((x) => loose.length > 0 || rows.some((_, i) => fluxJumps(form, i, x))),
    ...findLandmarks(initial, 0, model, model.problem.parameters).switches.flatMap(({ at, jumps }) =>
      jumps ? [at] : [],
    ),
  ];
  const apart = found.filter((x) => given.every((other) => Math.abs(other - x) > 1e-12 * (model.to - model.from)));
  return [...new Set([...given, ...apart])].toSorted((a, b) => a - b);
}

interface Assigned {
  /** By field: what replaces the continuity of its value, and of its flux. */
  readonly values: Map<number, InterfaceCondition>;
  readonly slopes: Map<number, InterfaceCondition>;
  readonly surplus: InterfaceCondition[];
}

function assign(form: FluxForm, x: number): Assigned {
  const assigned: Assigned = { values: new Map(), slopes: new Map(), surplus: [] };
  for (const condition of form.model.interfaces.filter(({ position }) => position === x)) {
    const bodies = nodesOf([condition.residual], 'jump').map(({ args }) => args[0]);
    const onSlope = bodies.some((body) => spaceOrderIn(body) > 0);
    const chosen = onSlope ? assigned.slopes : assigned.values;
    const fits = (c: number): boolean =>
      onSlope
        ? bodies.some((body) => differentiates(body, c)) && fluxRow(form, c) !== undefined
        : bodies.some((body) => mentions(body, c)) && !isLoose(form, c);
    const field = [...form.rows.keys()].find((c) => !chosen.has(c) && fits(c));
    if (field === undefined) assigned.surplus.push(condition);
    else chosen.set(field, condition);
  }
  return assigned;
}

const fluxRow = (form: FluxForm, field: number): number | undefined => {
  const holding = rowsOf(form, 'diffusive').filter((i) => differentiates(form.rows[i].flux, field));
  return holding.includes(field) ? field : holding.at(0);
};

export function checkInterfaces(form: FluxForm): Diagnostic[] {
  const { model } = form;
  return [...new Set(model.interfaces.map(({ position }) => position))].flatMap((x) =>
    assign(form, x).surplus.map(({ place, residual }) => {
      const name = nameOf(
        model,
        Math.max(
          0,
          form.rows.findIndex((_, c) => mentions(residual, c)),
        ),
      );
      return error(
        place,
        `This is one condition too many for ${name} at ${model.problem.space[0].name} = ${figure(x)}. A second-order equation takes one jump of the value ` +
          'and one of the slope or flux there, and a first-order equation only a jump of the value. Remove one.',
      );
    }),
  );
}

/** By default the value and the flux are continuous. `leftBoxed` are the boxed rows that leave the left node of a stretch free. */
export function closeJoint(form: FluxForm, x: number, leftBoxed: readonly number[]): JunctionRow[] {
  const { model, velocities } = form;
  const n = form.rows.length;
  const { values, slopes } = assign(form, x);
  const rows = Array.from({ length: 2 * n }, (_, row) => ownPart(row));
  form.rows.forEach(({ kind, flux }, i) => {
    const given = values.get(i);
    const follows = [...velocities].some(([u, w]) => w === i && values.has(u));
    if (isLoose(form, i)) return;
    const continuous = fluxJumps(form, i, x) ? flux : unknown(i);
    const value = given ? twoSided(form, given) : jumpOf(form, continuous, x);
    const tie = { parts: [], value, eased: !follows && isEased(model, value) };
    if (kind === 'boxed') {
      rows[leftBoxed.includes(i) ? n + i : i] = tie;
      return;
    }
    // The two sides' parts lack jump(R), which is zero unless a condition says what it is.
    let through = given && kind === 'transport' ? jumpOf(form, flux, x) : ZERO;
    for (const [field, condition] of slopes) {
      if (fluxRow(form, field) !== i) continue;
      const [said, slope] = [twoSided(form, condition), unknown(field, [1, 0, 1, 0])];
      const whole = jumpOf(form, flux, x);
      through = sub(whole, mul(div(partial(whole, slope), partial(said, slope)), said));
    }
    rows[i] = { parts: [i, n + i].map((row) => ({ row, weight: 1 })), value: mul(number(x ** model.power), through) };
    rows[n + i] = tie;
  });
  return rows;
}
