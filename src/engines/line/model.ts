/**
 * A problem on a line, or with no space variable, in the one form that the line engines discretise: first order in time,
 * with fields u(x, t) and scalars V(t), and with every value taken elsewhere made a scalar of its own.
 */
import type { Place } from '../../language/index.js';
import type { Condition, Equation, InterfaceCondition, Problem } from '../../problem/problem.js';
import { add, contains, evaluate, nodesOf, postOrder, rewrite, spaceOrderOf, sub, TIME } from '../../symbolic/index.js';
import {
  holdsUnknown,
  isNonlocal,
  locally,
  mul,
  number,
  pow,
  unknown,
  variable,
  type Expr,
} from '../../symbolic/index.js';
import type { Demand } from '../task.js';

export interface ModelUnknown {
  readonly name: string;
  /** `rate` is u_t of an unknown of second order in time; `auxiliary` is a value taken elsewhere, or a multiplier. */
  readonly role: 'own' | 'rate' | 'auxiliary';
  /** Its index among the problem's unknowns, or that of the unknown whose rate it is. −1 if auxiliary. */
  readonly source: number;
  /** Whether its time derivative appears. If not, `initial` is only a guess. */
  readonly evolves: boolean;
  /** Free of unknowns. */
  readonly initial: Expr | undefined;
  readonly place: Place;
}

/** The value of `body` at a point, or its plain integral over the interval. */
export interface Probe {
  readonly body: Expr;
  readonly position: number | 'integral';
}

/** residual − probe = 0, where the residual holds scalars only. */
export interface ScalarEquation extends Equation {
  readonly probe?: Probe;
}

/** In its expressions, `unknown` nodes count the fields from 0 and the scalars after them, and have time order 0 or 1. */
export interface LineModel {
  readonly problem: Problem;
  /** [0, 1] when there is no space variable. */
  readonly from: number;
  readonly to: number;
  readonly periodic: boolean;
  /** The m of x^−m (x^m R)_x: 0, 1 or 2. */
  readonly power: number;
  readonly fields: readonly ModelUnknown[];
  readonly scalars: readonly ModelUnknown[];
  /** One for each field, and one for each scalar. */
  readonly equations: readonly Equation[];
  readonly scalarEquations: readonly ScalarEquation[];
  /** The conditions that the text gives at the left and the right end. */
  readonly ends: readonly [readonly Condition[], readonly Condition[]];
  readonly interfaces: readonly InterfaceCondition[];
  /** The model's index for each of the problem's unknowns. */
  readonly slots: readonly number[];
  /** The `at` nodes that look back in time. They remain in the expressions, as known functions. */
  readonly delays: readonly Expr[];
  /** Fields that only derivatives fix. Each is given mean zero, and its equation a scalar that must come out as zero. */
  readonly floating: readonly { readonly field: number; readonly multiplier: number }[];
}

export const X = variable(0);

export const isDelay = (node: Expr): boolean => node.kind === 'at' && node.args[4] !== variable(TIME);

const statementsOf = ({ equations, conditions, interfaces }: Problem): Equation[] => [
  ...equations,
  ...conditions,
  ...interfaces,
];

/** What keeps a problem from having a line model, as a clause. */
export function modelObjection(problem: Problem): string | undefined {
  if (problem.traits.timeOrder > 2)
    return `it takes time derivatives up to order 2, and this problem has order ${problem.traits.timeOrder}`;
  const nodes = postOrder(statementsOf(problem).map(({ residual }) => residual));
  if (nodes.some((node) => node.kind === 'reduce' && node.how !== 'integral')) {
    return 'it takes integral(...) inside an equation, but not maximum(...) or minimum(...)';
  }
  const delays = nodes.filter(isDelay);
  if (
    delays.some(({ args }) => holdsUnknown(args[4]) || holdsUnknown(args[1]) || contains(args[4], (node) => node === X))
  ) {
    return 'it takes no delay that depends on the solution or on the place';
  }
  const beyondMemory = (node: Expr): boolean => isNonlocal(node) || (node.kind === 'unknown' && node.orders[TIME] > 0);
  if (delays.some(({ args }) => contains(args[0], beyondMemory))) {
    return 'it takes delayed values and space derivatives, but no delayed time derivative';
  }
  const moves = (node: Expr): boolean => !Number.isFinite(evaluate(node.args[1], problem.parameters));
  if (nodes.some((node) => node.kind === 'at' && !isDelay(node) && moves(node))) {
    return 'it takes values at fixed points only, and this problem takes one at a point that moves';
  }
  return undefined;
}

const models = new WeakMap<Problem, LineModel>();

export function lineModel(problem: Problem): LineModel {
  let model = models.get(problem);
  if (!model) models.set(problem, (model = buildModel(problem)));
  return model;
}

/** The unknowns of one kind, then the rates of those that are of second order in time. */
function unknownsOf(problem: Problem, asFields: boolean): ModelUnknown[] {
  const chosen = problem.unknowns
    .map((own, source) => ({ ...own, source }))
    .filter(({ kind }) => (kind === 'field') === asFields);
  return [
    ...chosen.map(({ name, source, timeOrder, initial, guess, place }): ModelUnknown => {
      const given = initial ?? guess;
      return { name, role: 'own', source, evolves: timeOrder > 0, initial: given?.value, place: given?.place ?? place };
    }),
    ...chosen
      .filter(({ timeOrder }) => timeOrder === 2)
      .map(({ name, source, initialRate, place }): ModelUnknown => {
        return {
          name: `${name}_t`,
          role: 'rate',
          source,
          evolves: true,
          initial: initialRate?.value,
          place: initialRate?.place ?? place,
        };
      }),
  ];
}

function buildModel(problem: Problem): LineModel {
  const { from, to, periodic } = problem.space.at(0) ?? { from: 0, to: 1, periodic: false };
  const power = problem.coordinates === 'cartesian' ? 0 : problem.coordinates === 'spherical' ? 2 : 1;
  const [fields, scalars] = [unknownsOf(problem, true), unknownsOf(problem, false)];
  const indexOf = (role: ModelUnknown['role'], k: number): number =>
    [...fields, ...scalars].findIndex((found) => found.role === role && found.source === k);
  const slots = problem.unknowns.map((_, k) => indexOf('own', k));
  const rates = problem.unknowns.map((_, k) => indexOf('rate', k));

  const auxiliaries: ScalarEquation[] = [];
  const addAuxiliary = (
    name: string,
    place: Place,
    equation: (self: Expr) => Omit<ScalarEquation, 'place' | 'fluxForm'>,
  ): Expr => {
    const self = unknown(fields.length + scalars.length);
    scalars.push({ name, role: 'auxiliary', source: -1, evolves: false, initial: undefined, place });
    const made = equation(self);
    auxiliaries.push({ ...made, fluxForm: made.residual, place });
    return self;
  };
  const probed = new Map<Expr, Expr>();
  const converted = (root: Expr, place: Place): Expr => {
    const renumbered = rewrite(root, (node) => {
      if (node.kind !== 'unknown') return undefined;
      const [dx, , , dt] = node.orders;
      return dt > 0 && rates[node.index] >= 0
        ? unknown(rates[node.index], [dx, 0, 0, dt - 1])
        : unknown(slots[node.index], node.orders);
    });
    return rewrite(renumbered, (node) => {
      if ((node.kind !== 'at' && node.kind !== 'reduce') || isDelay(node)) return undefined;
      const position = node.kind === 'at' ? evaluate(node.args[1], problem.parameters) : 'integral';
      const scalar =
        probed.get(node) ??
        addAuxiliary('a value taken elsewhere', place, (self) => ({
          residual: self,
          probe: { body: node.args[0], position },
        }));
      probed.set(node, scalar);
      return scalar;
    });
  };
  const convert = <Statement extends Equation>(statement: Statement): Statement => ({
    ...statement,
    residual: converted(statement.residual, statement.place),
    fluxForm: converted(statement.fluxForm, statement.place),
  });
  // u_t = w belongs to u, and the user's equation, now for w_t, to w.
  const equationOf = ({ role, source }: ModelUnknown): Equation => {
    const { place } = problem.equations[source];
    if (role === 'rate' || rates[source] < 0) return convert(problem.equations[source]);
    const residual = sub(unknown(slots[source], [0, 0, 0, 1]), unknown(rates[source]));
    return { residual, fluxForm: residual, place };
  };

  const ownScalars = [...scalars];
  const equations = fields.map(equationOf);
  const ownScalarEquations = ownScalars.map(equationOf);
  const endAt = (side: number): Condition[] =>
    problem.conditions.filter(({ part }) => part.kind === 'face' && part.side === side).map(convert);
  const ends = [endAt(0), endAt(1)] as const;
  const interfaces = problem.interfaces.map(convert);

  const residuals = (): Expr[] =>
    [...equations, ...ownScalarEquations, ...ends[0], ...ends[1], ...interfaces]
      .map(({ residual }) => residual)
      .concat(auxiliaries.flatMap(({ probe }) => (probe ? [probe.body] : [])));
  // A constant added to a field leaves its jumps as they are.
  const leaves = nodesOf(residuals(), 'unknown', (node) => (node.kind === 'jump' ? [] : node.args));
  const floating = fields.flatMap(({ name, evolves }, field) => {
    if (evolves || leaves.some(({ index, orders }) => index === field && spaceOrderOf(orders) === 0)) return [];
    const { residual, fluxForm, place } = equations[field];
    const body = mul(pow(X, number(power)), unknown(field));
    const self = addAuxiliary(`the imbalance of ${name}`, place, () => ({
      residual: number(0),
      probe: { body, position: 'integral' },
    }));
    equations[field] = { residual: add(residual, self), fluxForm: add(fluxForm, self), place };
    return [{ field, multiplier: fields.length + scalars.length - 1 }];
  });

  const scalarEquations = [...ownScalarEquations, ...auxiliaries];
  const delays = postOrder(residuals()).filter(isDelay);
  return {
    problem,
    from,
    to,
    periodic,
    power,
    fields,
    scalars,
    equations,
    scalarEquations,
    ends,
    interfaces,
    slots,
    delays,
    floating,
  };
}

/** The highest derivative in space that an expression takes of any unknown; −1 if it holds none. */
export const spaceOrderIn = (root: Expr): number =>
  Math.max(-1, ...nodesOf([root], 'unknown', locally).map(({ orders }) => spaceOrderOf(orders)));

/** Whether a condition can be eased in: it holds evolving unknowns only, and none of their time derivatives. */
export const isEased = ({ fields, scalars }: LineModel, residual: Expr): boolean =>
  !contains(
    residual,
    (node) => node.kind === 'unknown' && (node.orders[TIME] > 0 || ![...fields, ...scalars][node.index].evolves),
  );

/** The demand's absolute tolerance for each of the model's unknowns. An error in a rate builds up over the time span. */
export function absoluteTolerances({ fields, scalars, problem }: LineModel, { absolute }: Demand): Float64Array {
  const span = problem.time ? problem.time.to - problem.time.from : 1;
  return Float64Array.from([...fields, ...scalars], ({ role, source }) =>
    role === 'auxiliary' ? Infinity : absolute[source] / (role === 'rate' ? span : 1),
  );
}
