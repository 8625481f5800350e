/** The variables' intervals, the coordinates and the plane region. */
import { closest } from '../language/closest.js';
import type { Place } from '../language/diagnostic.js';
import { span } from '../language/lexer.js';
import { fail, miscount, type ShapeText, type Term } from '../language/syntax.js';
import { TIME, type Axis } from '../symbolic/index.js';
import { shown, type Context, type Mutable } from './context.js';
import type { Lowering } from './lower.js';
import type { Interval, Problem, Region, Shape, Side, SpaceVariable } from './problem.js';

export interface Geometry {
  readonly space: readonly Mutable<SpaceVariable>[];
  readonly time?: Interval;
  readonly region?: Region;
  /** False if an interval or the region has a fault, in which case its bounds are NaN. */
  readonly sound: boolean;
}

const SYSTEMS: readonly Problem['coordinates'][] = ['cartesian', 'cylindrical', 'polar', 'spherical'];

/** Whether two positions are the same up to rounding, in an interval of this size. */
export const coincide = (a: number, b: number, { from, to }: Interval): boolean =>
  Math.abs(a - b) <= 1e-12 * (to - from) + 4 * Number.EPSILON * Math.abs(a);

export function sideAt(position: number, interval: Interval): Side | undefined {
  if (coincide(position, interval.from, interval)) return 0;
  return coincide(position, interval.to, interval) ? 1 : undefined;
}

export const isWithin = (position: number, interval: Interval): boolean =>
  !(position < interval.from || position > interval.to) || sideAt(position, interval) !== undefined;

export const shownInterval = ({ from, to }: Interval): string => `[${shown(from)}, ${shown(to)}]`;

export function readCoordinates(context: Context): void {
  const statement = context.only('The system of coordinates', 'coordinates');
  if (!statement) return;
  context.attempt(statement, () => {
    const { word, place } = statement;
    const system = SYSTEMS.find((name) => name === word.text.toLowerCase());
    if (!system)
      fail(
        word,
        `${word.typed} is not a system of coordinates. Choose cartesian, cylindrical, polar or spherical.`,
        closest(word.text, SYSTEMS),
      );
    if (system === 'cartesian') return;
    if (context.all('shapes', 'meshFile').length > 0)
      fail(
        place,
        'A domain is always in cartesian x and y. Remove this line, or give intervals for the variables instead.',
      );
    if (context.dimension === 0)
      context.failOnce('r', place, `${system} coordinates need a radius. Add a line such as "r in [0, 1]".`);
    if (context.dimension > (system === 'spherical' ? 1 : 2)) {
      fail(
        place,
        `${system} coordinates have ${{ cylindrical: 'r, or r and z', polar: 'r and theta', spherical: 'r alone' }[system]}, but the problem has ${context.dimension} space variables.`,
      );
    }
    context.coordinates = system;
  });
}

type Point = readonly [number, number];

const MOST_CORNERS = 2000;

const turn = (a: Point, b: Point, c: Point): number =>
  Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));

function checkedPolygon(given: readonly Point[], place: Place): Point[] {
  if (given.length > MOST_CORNERS)
    fail(place, `The limit on the corners of a polygon is ${MOST_CORNERS}. Use a mesh file for more.`);
  const corners = given.filter(
    ([x, y], i) => x !== given[(i + 1) % given.length][0] || y !== given[(i + 1) % given.length][1],
  );
  if (corners.length < 3 || corners.every((corner) => turn(corners[0], corners[1], corner) === 0)) {
    fail(place, 'A polygon needs at least three corners that are not on one line.');
  }
  corners.forEach((a, i) => {
    const b = corners[(i + 1) % corners.length];
    for (let j = i + 2; j < corners.length; j++) {
      const [c, d] = [corners[j], corners[(j + 1) % corners.length]];
      if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) {
        fail(place, `Sides ${i + 1} and ${j + 1} of this polygon cross. List the corners in order round its edge.`);
      }
    }
  });
  return corners;
}

function shapeOf(lowering: Lowering, { shape, cut, args, name, place }: ShapeText): Shape {
  const numbers = (terms: readonly Term[]): number[] =>
    terms
      .flatMap((term) => (term.kind === 'list' ? term.parts : [term]))
      .map((term) => lowering.constant(term, 'A coordinate'));
  const common = { cut, place, ...(name ? { name: name.typed } : {}) };
  if (shape === 'polygon') {
    const listed = args.length === 1 ? args[0].parts : args;
    const corners = listed.map((corner): Point => {
      if (corner.kind !== 'list' || corner.parts.length !== 2)
        fail(corner.place, 'A corner of a polygon is written (x, y).');
      const [x, y] = numbers([corner]);
      return [x, y];
    });
    return { ...common, kind: 'polygon', corners: checkedPolygon(corners, place) };
  }
  const values = numbers(args);
  const [a, b, c, d] = values;
  if (shape === 'disk') {
    if (values.length !== 3) miscount(place, 'A disk is written disk(cx, cy, r).');
    if (c <= 0) fail(place, `The radius of a disk must be above zero, but it is ${shown(c)}.`);
    return { ...common, kind: 'disk', centre: [a, b], radius: c };
  }
  if (values.length !== 4) miscount(place, 'A rectangle is written rect(x0, y0, x1, y1).');
  if (a === c || b === d)
    fail(place, 'This rectangle has no area. It is written rect(x0, y0, x1, y1), by two opposite corners.');
  const [x0, x1, y0, y1] = [Math.min(a, c), Math.max(a, c), Math.min(b, d), Math.max(b, d)];
  return {
    ...common,
    kind: 'polygon',
    corners: [
      [x0, y0],
      [x1, y0],
      [x1, y1],
      [x0, y1],
    ],
  };
}

function boundsOf(shapes: readonly Shape[], axis: number, place: Place): Interval {
  const positions = shapes
    .filter(({ cut }) => !cut)
    .flatMap((shape) =>
      shape.kind === 'disk'
        ? [shape.centre[axis] - shape.radius, shape.centre[axis] + shape.radius]
        : shape.corners.map((corner) => corner[axis]),
    );
  return { from: positions.reduce((a, b) => Math.min(a, b)), to: positions.reduce((a, b) => Math.max(a, b)), place };
}

function readIntervals(lowering: Lowering, region: Region | undefined): Map<string, Interval> {
  const { context } = lowering;
  const intervals = new Map<string, Interval>();
  for (const statement of context.all('interval')) {
    context.attempt(statement, () => {
      const { name, place } = statement;
      if (region && name.text !== 't')
        fail(
          place,
          `The domain on line ${region.place.line} already gives the space variables, x and y. Remove one of the two.`,
        );
      const [from, to] = [statement.from, statement.to].map((end) => lowering.constant(end, 'The end of an interval'));
      const ends = span(statement.from.place, statement.to.place);
      if (from === to) fail(place, `The interval of ${name.typed} is empty: both ends are ${shown(from)}.`);
      if (from > to)
        fail(
          place,
          `The interval of ${name.typed} is reversed, so it is empty. Put the lower end first: [${shown(to)}, ${shown(from)}].`,
          `${name.typed} in [${shown(to)}, ${shown(from)}]`,
        );
      if (!Number.isFinite(to - from) || to - from < 1e-13 * Math.abs(to))
        fail(
          ends,
          `The interval of ${name.typed} is too ${Number.isFinite(to - from) ? 'short' : 'long'} to compute with. Shift or scale the variable.`,
        );
      if (context.radial && name.text === context.scope.space[0] && from < 0)
        fail(place, `${name.typed} is a radius in ${context.coordinates} coordinates, so it cannot be negative.`);
      const earlier = intervals.get(name.text);
      if (!earlier) intervals.set(name.text, { from, to, place });
      else if (earlier.from !== from || earlier.to !== to)
        fail(
          place,
          `${name.typed} already has another interval, on line ${earlier.place.line}. Remove one of the two.`,
        );
    });
  }
  return intervals;
}

export function readGeometry(lowering: Lowering): Geometry {
  const { context } = lowering;
  const statement = context.only('The domain', 'shapes', 'meshFile');
  const region =
    statement &&
    context.attempt(
      statement,
      (): Region => {
        const { place } = statement;
        if (statement.kind === 'meshFile') return { kind: 'file', file: statement.file, place };
        return { kind: 'shapes', shapes: statement.shapes.map((shape) => shapeOf(lowering, shape)), place };
      },
      'domain',
    );
  const intervals = readIntervals(lowering, region);
  if (region?.kind === 'shapes')
    ['x', 'y'].forEach((name, axis) => intervals.set(name, boundsOf(region.shapes, axis, region.place)));
  const names = [...context.scope.space, ...(context.scope.timed ? ['t'] : [])];
  const intervalOf = (name: string): Interval =>
    intervals.get(name) ?? {
      from: NaN,
      to: NaN,
      place: region?.place ?? span(context.scope.declared.get(name)!.token),
    };
  lowering.intervalOf = (axis: Axis): Interval | undefined =>
    intervals.get(axis === TIME ? 't' : context.scope.space[axis]);

  const space = context.spaceAxes.map((axis) => ({
    ...intervalOf(context.scope.space[axis]),
    name: context.nameOf(axis) ?? '',
    periodic: false,
  }));
  for (const periodic of context.all('periodic')) {
    context.attempt(
      periodic,
      () => {
        if (statement) fail(periodic.place, 'A domain cannot be periodic. Give intervals for x and y instead.');
        if (periodic.names.length === 0 && space.length !== 1)
          fail(periodic.place, 'Say which variable is periodic, as in "periodic x".');
        for (const axis of periodic.names.length === 0
          ? [0]
          : periodic.names.map((name) => context.axisOf(name.text, name))) {
          if (axis === TIME) fail(periodic.place, 'Only a space variable can be periodic.');
          if (axis === 0 && context.radial) fail(periodic.place, 'A radius cannot be periodic.');
          space[axis].periodic = true;
        }
      },
      'condition',
    );
  }
  const sound = names.every((name) => intervals.has(name) || (region?.kind === 'file' && name !== 't'));
  return { space, time: context.scope.timed ? intervalOf('t') : undefined, region, sound };
}
