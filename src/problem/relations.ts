/** Sorts each `left = right` into equations, initial values, histories, boundary and interface conditions. */
import { closest } from '../language/closest.js';
import type { Place } from '../language/diagnostic.js';
import { quote, span, type Token } from '../language/lexer.js';
import { fail, Fault, listed, type Qualifier, type StatementOf, type Term } from '../language/syntax.js';
import {
  apply,
  AXES,
  contains,
  holdsUnknown,
  locally,
  nodesOf,
  number,
  spendSteps,
  sub,
  TIME,
  variable,
  ZERO,
} from '../symbolic/index.js';
import type { Axis, Expr, ExprOf } from '../symbolic/index.js';
import { expanded, isConstant, needSpace } from './calculus.js';
import { shown, type Context } from './context.js';
import { compare } from './functions.js';
import { coincide, isWithin, shownInterval, sideAt, type Geometry } from './geometry.js';
import type { Lowering } from './lower.js';
import type { BoundaryPart, Equation, InterfaceCondition, Interval, Side } from './problem.js';
import { entrywise, flattened, isScalar, mapped } from './values.js';

export interface Relation extends Equation {
  /** The left side alone, which tells what the statement is about. */
  readonly left: Expr;
}

export interface Placed extends Relation {
  readonly part: BoundaryPart;
  readonly where?: Expr;
}

export interface Relations {
  /** With no `at`, `on` or `for`. Those made of point values alone may yet prove to be conditions. */
  readonly free: Relation[];
  readonly initial: Relation[];
  readonly history: Relation[];
  readonly boundary: Placed[];
  readonly interfaces: InterfaceCondition[];
}

export const SIDES = ['left', 'right', 'bottom', 'top', 'front', 'back'];

export const face = (axis: Axis, side: Side): BoundaryPart => ({ kind: 'face', axis, side });

export const movedAxes = (point: ExprOf<'at'>): Axis[] =>
  AXES.filter((axis) => point.args[axis + 1] !== variable(axis));

export class Sorter {
  readonly relations: Relations = { free: [], initial: [], history: [], boundary: [], interfaces: [] };
  private readonly context: Context;

  constructor(
    private readonly lowering: Lowering,
    private readonly geometry: Geometry,
  ) {
    this.context = lowering.context;
    for (const statement of this.context.all('relation')) {
      const atPoint = statement.sides.some(({ kind }) => kind === 'point');
      const losses = statement.qualifier
        ? (['condition'] as const)
        : atPoint
          ? (['condition', 'equation'] as const)
          : (['equation'] as const);
      this.context.attempt(statement, () => this.sort(statement), ...losses);
    }
  }

  /** In a chain a = b = c, each side equals the last. */
  private lower({ sides, place }: StatementOf<'relation'>): Relation[] {
    const values = sides.map((side) => this.lowering.value(side));
    const last = values[values.length - 1];
    return values.slice(0, -1).flatMap((left) => {
      const right = last === ZERO && !isScalar(left) ? mapped(left, () => ZERO) : last;
      const lefts = flattened(left);
      return flattened(entrywise(left, right, sub, place)).map((fluxForm, i) => {
        const residual = expanded(this.context, fluxForm, place);
        if (contains(residual, (node) => node.kind === 'number' && !Number.isFinite(node.value))) {
          fail(
            place,
            'A constant here is undefined or infinite, like sqrt(-1) or log(0). Check the arguments of its functions.',
          );
        }
        if (!holdsUnknown(residual)) this.refuseKnown(sides[0], place);
        return { residual, fluxForm, place, left: lefts[i] };
      });
    });
  }

  private refuseKnown(left: Term, place: Place): never {
    if (this.context.unknowns.length === 0 && this.context.lost.has('equation')) throw new Fault();
    const declaration = left.kind === 'name' ? this.context.scope.declared.get(left.name) : undefined;
    if (declaration && declaration.role !== 'unknown') {
      fail(
        place,
        `${declaration.token.typed} is a ${declaration.role} (line ${declaration.token.line}), so it cannot be given another value here.`,
      );
    }
    fail(place, 'No unknown is left in this statement, so it says nothing about the solution.');
  }

  private sort(statement: StatementOf<'relation'>): void {
    const { qualifier } = statement;
    for (const relation of this.lower(statement)) {
      const jumps = nodesOf([relation.residual], 'jump').length > 0;
      if (jumps && qualifier?.kind !== 'at')
        fail(relation.place, 'A jump needs the place of its interface, as in "jump(u) = 1 at x = 0.5".');
      if (qualifier?.kind === 'at') this.sortAt(relation, qualifier, jumps);
      else if (qualifier?.kind === 'on') {
        const where = this.where(qualifier.where);
        spendSteps(100 * qualifier.names.length);
        for (const name of qualifier.names)
          this.relations.boundary.push({ ...relation, part: this.partNamed(name), where });
      } else if (qualifier && this.isPast(qualifier.range)) this.relations.history.push(relation);
      else if (this.isInitial(relation)) this.relations.initial.push(relation);
      else this.relations.free.push(relation);
    }
  }

  private interval(axis: Axis): Interval {
    const interval = axis === TIME ? this.geometry.time : this.geometry.space[axis];
    if (!interval || (Number.isNaN(interval.from) && (axis === TIME || this.geometry.region?.kind !== 'file')))
      throw new Fault();
    return interval;
  }

  private where(term: Term | undefined): Expr | undefined {
    if (!term || this.covers(term)) return undefined;
    const where = this.lowering.plain(term);
    if (holdsUnknown(where))
      fail(
        term.place,
        'The part of the boundary after "where" cannot depend on an unknown. Use if(...) in the condition itself.',
      );
    if (!['comparison', 'and', 'or', 'not', 'name', 'call'].includes(term.kind))
      fail(term.place, 'After "where" comes a comparison, such as x < 0.');
    return where;
  }

  /** Whether a range such as `0 < x < 1 and t > 0` only repeats the intervals. */
  private covers(range: Term): boolean {
    if (range.kind === 'and') return range.parts.every((part) => this.covers(part));
    if (range.kind !== 'comparison') return false;
    const sides = range.parts.map((part) => this.lowering.plain(part));
    return range.signs.every((sign, i) => {
      const [low, high] = sign[0] === '<' ? [sides[i], sides[i + 1]] : [sides[i + 1], sides[i]];
      if (sign[0] !== '<' && sign[0] !== '>') return false;
      // A strict bound in space leaves out an end, which matters after "where"; only time may be bounded on one side.
      const bounded = (moving: Expr): moving is ExprOf<'variable'> =>
        moving.kind === 'variable' && (moving.axis === TIME || range.signs.length === 2);
      if (bounded(high) && isConstant(low))
        return coincide(this.context.valueOf(low), this.interval(high.axis).from, this.interval(high.axis));
      return (
        bounded(low) &&
        isConstant(high) &&
        coincide(this.context.valueOf(high), this.interval(low.axis).to, this.interval(low.axis))
      );
    });
  }

  private isPast(range: Term): boolean {
    if (this.covers(range)) return false;
    const [bound, ...others] = range.kind === 'and' ? range.parts.filter((part) => !this.covers(part)) : [range];
    if (bound.kind === 'comparison' && others.length === 0) {
      const rising = bound.signs[0][0] === '<';
      const [moving, end] = (rising ? bound.parts : bound.parts.toReversed())
        .slice(-2)
        .map((part) => this.lowering.plain(part));
      if (moving === variable(TIME) && isConstant(end)) {
        const time = this.interval(TIME);
        if (sideAt(this.context.valueOf(end), time) === 0) return true;
        fail(
          range.place,
          `A history holds up to the start, so write "for t <= ${shown(time.from)}". For data that change later, use if(t < ..., a, b).`,
        );
      }
    }
    fail(
      range.place,
      'A statement cannot hold on part of an interval. Use if(condition, a, b) in its formula; "for t <= 0" gives a history.',
    );
  }

  /** Whether every unknown is taken at a fixed time, as in `u(x, 0)`. */
  private isInitial({ residual, place }: Relation): boolean {
    const points = nodesOf([residual], 'at', locally).filter(({ args }) => isConstant(args[TIME + 1]));
    if (points.length === 0) return false;
    const { context } = this;
    const isMoving = (node: Expr): boolean => node.kind === 'unknown' && context.varies(node.index, TIME);
    for (const point of points) {
      const name = context.describe(point.args[0]);
      if (contains(residual, isMoving, locally)) {
        fail(
          place,
          `${context.describe(point)} is a value at a fixed time, which an equation cannot hold. For a product, write ${name}*(...).`,
        );
      }
      if (movedAxes(point).length > 1) {
        fail(
          place,
          `${context.describe(point)} is a value at one point and one time. An initial value keeps its space variables, and a boundary condition keeps t.`,
        );
      }
      this.checkStart(context.valueOf(point.args[TIME + 1]), place);
    }
    return true;
  }

  private checkStart(moment: number, place: Place): void {
    const time = this.interval(TIME);
    if (sideAt(moment, time) === 0) return;
    const backward =
      sideAt(moment, time) === 1 ? ' To solve backward from the end, let t be the time that remains.' : '';
    fail(
      place,
      `Time starts at t = ${shown(time.from)}, so an initial value cannot be given at t = ${shown(moment)}.${backward}`,
    );
  }

  private sortAt(relation: Relation, { points, where }: Qualifier & { kind: 'at' }, jumps: boolean): void {
    const { context, relations } = this;
    for (const { variable: name, value } of points) {
      const place = span(name, value.place);
      if (name.text !== points[0].variable.text)
        fail(
          place,
          `A condition holds where one variable is fixed. Give ${points[0].variable.typed} and ${name.typed} a statement each.`,
        );
      const axis = context.axisOf(name.text, name);
      const position = this.lowering.constant(value, 'The place of a condition');
      if (jumps) {
        const interval = this.interval(axis);
        if (axis === TIME || where)
          fail(place, 'An interface lies at a value of a space variable, across the whole domain.');
        if (!isWithin(position, interval) || sideAt(position, interval) !== undefined)
          fail(place, `An interface must lie inside the interval ${shownInterval(interval)} of ${name.typed}.`);
        relations.interfaces.push({
          residual: relation.residual,
          fluxForm: relation.fluxForm,
          place: relation.place,
          axis,
          position,
        });
        continue;
      }
      try {
        if (axis !== TIME) relations.boundary.push(this.placeAt(relation, axis, position, place, this.where(where)));
        else {
          this.checkStart(position, place);
          if (where && !this.covers(where))
            fail(where.place, 'An initial value holds on the whole domain. Use if(condition, a, b) for one in pieces.');
          relations.initial.push(relation);
        }
      } catch (fault) {
        // `at x = 0,5` reads as two places.
        throw fault instanceof Fault && points.length > 1 ? new Fault(fault.diagnostic, true) : fault;
      }
    }
  }

  placeAt(relation: Relation, axis: Axis, position: number, place: Place, where?: Expr): Placed {
    const interval = this.interval(axis);
    const side = sideAt(position, interval);
    if (side !== undefined) return { ...relation, part: face(axis, side), where };
    const name = this.context.nameOf(axis);
    if (this.geometry.region && isWithin(position, interval)) {
      // A straight piece of the boundary inside the bounding box, such as the inner corner of an L.
      const slack = 1e-9 * (interval.to - interval.from || Math.abs(position) || 1e-3);
      const near = compare('<=', apply('abs', sub(variable(axis), number(position))), number(slack));
      return { ...relation, part: { kind: 'all' }, where: where ? apply('and', near, where) : near };
    }
    const nearest = position - interval.from < interval.to - position ? interval.from : interval.to;
    const lies = isWithin(position, interval) ? 'inside' : 'outside';
    return fail(
      place,
      `${name} = ${shown(position)} is not on the boundary: it lies ${lies} the interval ${shownInterval(interval)}. A condition belongs at one of the ends.`,
      place === relation.place ? undefined : `${name} = ${nearest}`,
    );
  }

  private partNamed(token: Token): BoundaryPart {
    const { context } = this;
    const { region } = this.geometry;
    const [name, lower] = [token.kind === 'text' ? token.text : quote([token]), token.text.toLowerCase()];
    needSpace(context, 'A boundary', token);
    const own = region?.kind === 'shapes' ? region.shapes.flatMap((shape) => shape.name ?? []) : [];
    if (own.includes(name)) return { kind: 'named', name };
    if (lower === 'boundary' || lower === 'boundaries') return { kind: 'all' };
    const sides = SIDES.slice(0, 2 * context.dimension);
    const index = sides.indexOf(lower);
    // A mesh file may name its own parts left or top, so there the names wait until it is read.
    if (region?.kind === 'file') return { kind: 'named', name };
    if (index >= 0) return face(context.spaceAxes[index >> 1], index % 2 === 0 ? 0 : 1);
    if (context.lost.has('domain')) throw new Fault();
    const all = [...new Set(['boundary', ...sides, ...own])];
    return fail(
      token,
      `No part of the boundary is called ${name}. Choose from ${listed(all.slice(0, 30))}.`,
      closest(name, all),
    );
  }
}
