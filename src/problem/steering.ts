/** The optional lines that steer the solver. */
import { closest } from '../language/closest.js';
import type { Place } from '../language/diagnostic.js';
import { span } from '../language/lexer.js';
import { LIMITS } from '../language/limits.js';
import { fail, miscount, type Option, type StatementOf, type Term } from '../language/syntax.js';
import { compile, contains, spendSteps, type Expr } from '../symbolic/index.js';
import { expanded, isConstant, needSpace } from './calculus.js';
import { shown, type Mutable } from './context.js';
import { coincide, isWithin, shownInterval, sideAt, type Geometry } from './geometry.js';
import type { Lowering } from './lower.js';
import type { Choice, MeshRequest, OptionValue, SpaceVariable, Steering } from './problem.js';
import { isScalar } from './values.js';

export class SteeringReader {
  /** The definitions that options name. */
  readonly definitions = new Map<string, Expr>();

  constructor(
    private readonly lowering: Lowering,
    private readonly geometry: Geometry,
  ) {}

  read(): Steering {
    const { context } = this.lowering;
    const steering: Mutable<Steering> = { verify: true, mesh: this.meshes() };
    const tol = context.only('The tolerance', 'tol');
    if (tol) context.attempt(tol, () => (steering.tolerance = this.tolerance(tol)));
    const verify = context.only('verify', 'verify');
    if (verify) {
      const word = verify.word.text.toLowerCase();
      steering.verify = word !== 'off';
      if (word !== 'on' && word !== 'off')
        context.error(
          verify.word,
          'verify is either on or off.',
          ['no', 'false'].includes(word) ? 'off' : closest(word, ['on', 'off']),
        );
    }
    for (const kind of ['method', 'stepper', 'solver'] as const) {
      const statement = context.only(`The ${kind}`, kind);
      if (statement) steering[kind] = this.choice(statement);
    }
    const size = context.only('The mesh size', 'meshSize');
    if (size) context.attempt(size, () => (steering.meshSize = this.meshSize(size)));
    return steering;
  }

  outputTimes(): number[] {
    const { context } = this.lowering;
    const { time } = this.geometry;
    const times = context.all('output').flatMap(
      (statement) =>
        context.attempt(statement, () => {
          if (!time)
            context.failOnce(
              't',
              statement.place,
              'Output times need a time. Add a line such as "t in [0, 1]", or remove this one.',
            );
          return statement.times.map((term) => {
            const moment = this.lowering.constant(term, 'An output time');
            if (!isWithin(moment, time!))
              miscount(
                term.place,
                `The output time ${shown(moment)} lies outside the time span ${shownInterval(time!)}.`,
              );
            return moment;
          });
        }) ?? [],
    );
    if (!time) return [];
    const snapped = times.map((moment) => (sideAt(moment, time) === 1 ? time.to : Math.max(time.from, moment)));
    return [...snapped, time.to]
      .sort((a, b) => a - b)
      .filter((moment, i, all) => i === 0 || moment - all[i - 1] > 4 * Number.EPSILON * Math.abs(moment));
  }

  private optionValue({ value, place }: Option): OptionValue {
    const { lowering } = this;
    if ('terms' in value) {
      const values = value.terms.map((term) => lowering.constant(term, 'The value of an option'));
      return value.listed ? { kind: 'list', values } : { kind: 'number', value: values[0] };
    }
    const { text, typed: word } = value.word;
    const role = lowering.context.scope.declared.get(text)?.role;
    if (role !== 'definition' && role !== 'parameter')
      return !role && text === 'pi' ? { kind: 'word', word, value: Math.PI } : { kind: 'word', word };
    const meaning = lowering.definitions.valueOf(text);
    if (!isScalar(meaning)) return { kind: 'word', word };
    if (role === 'definition') this.definitions.set(word, expanded(lowering.context, meaning, place));
    return isConstant(meaning)
      ? { kind: 'word', word, value: lowering.context.valueOf(meaning) }
      : { kind: 'word', word };
  }

  private choice(statement: StatementOf<'method' | 'stepper' | 'solver'>): Choice {
    const { context } = this.lowering;
    const seen = new Set<string>();
    const options = statement.options.flatMap(
      (option) =>
        context.attempt(statement, () => {
          const name = option.name.typed.toLowerCase();
          if (seen.has(name)) fail(option.name, `The option ${name} is given twice. Remove one of the two.`);
          seen.add(name);
          return { name, value: this.optionValue(option), namePlace: span(option.name), valuePlace: option.place };
        }) ?? [],
    );
    return {
      name: statement.name.text.toLowerCase(),
      options,
      place: statement.place,
      namePlace: span(statement.name),
    };
  }

  private tolerance({ value, options, place }: StatementOf<'tol'>): Steering['tolerance'] {
    const parts = new Map<string, number>();
    for (const option of options) {
      const name = option.name.text
        .toLowerCase()
        .replace(/^atol$|^abstol$/, 'abs')
        .replace(/^rtol$|^reltol$/, 'rel');
      if ((name !== 'abs' && name !== 'rel') || parts.has(name))
        fail(option.name, 'The two parts of the tolerance are written "tol abs=1e-8 rel=1e-6".');
      const part = this.optionValue(option);
      parts.set(
        name,
        (part.kind === 'list' ? undefined : part.value) ??
          miscount(option.place, `${name} needs a number, such as 1e-6.`),
      );
    }
    const whole = value && this.lowering.constant(value, 'The tolerance');
    // A part that is left out follows the one that is given.
    const absolute = whole ?? parts.get('abs') ?? parts.get('rel') ?? 0;
    const relative = whole ?? parts.get('rel') ?? absolute;
    const least = LIMITS.leastTolerance;
    if (absolute < 0 || relative < 0 || absolute + relative === 0)
      fail(place, `A tolerance must be above zero: the limit is ${least}.`);
    if (relative > 0 ? relative < least : absolute < least) {
      fail(
        value?.place ?? place,
        `Rounding errors make this tolerance unreachable: the limit is ${least}.`,
        value && String(least),
      );
    }
    if (relative >= 1 && (value || parts.has('rel')))
      fail(
        value?.place ?? place,
        `A tolerance of ${shown(relative)} allows an error as large as the solution. Use one below 1, such as 1e-4.`,
      );
    return { absolute, relative, split: value === undefined, place };
  }

  private checkSize(points: number, place: Place): void {
    const unknowns = points * Math.max(1, this.lowering.context.unknowns.filter(({ kind }) => kind === 'field').length);
    if (unknowns > LIMITS.meshUnknowns) {
      fail(
        place,
        `This mesh has ${unknowns < 1e9 ? Math.round(unknowns).toLocaleString('en') : unknowns.toPrecision(2)} unknowns, and the limit is ${LIMITS.meshUnknowns / 1e6} million. Use a coarser one.`,
      );
    }
  }

  private meshSize({ size: term, place }: StatementOf<'meshSize'>): Steering['meshSize'] {
    const { space } = this.geometry;
    const size = this.lowering.constant(term, 'The mesh size');
    if (size <= 0) fail(term.place, 'The mesh size must be above zero.');
    if (space.length < 2)
      fail(place, '"mesh size" is for triangles in the plane. Give a number of intervals instead, as in "mesh 40".');
    this.checkSize(
      space.reduce((points, { from, to }) => points * ((to - from) / size + 1), 1),
      place,
    );
    return { size, place };
  }

  private count(term: Term): number {
    const count = this.lowering.constant(term, 'A number of intervals');
    if (!Number.isInteger(count) || count < 1)
      fail(term.place, `A number of intervals must be a whole number, at least 1, but this is ${shown(count)}.`);
    this.checkSize(count + 1, term.place);
    return count;
  }

  private meshes(): (MeshRequest | undefined)[] {
    const { context } = this.lowering;
    const { space, sound, region } = this.geometry;
    const meshes: (MeshRequest | undefined)[] = space.map(() => undefined);
    for (const statement of sound ? context.all('meshCounts', 'meshAxis') : []) {
      const { place } = statement;
      const enter = (axis: number, build: () => MeshRequest): void => {
        const earlier = meshes[axis];
        if (earlier)
          fail(
            place,
            `The mesh in ${space[axis].name} is already given on line ${earlier.place.line}. Remove one of the two.`,
          );
        meshes[axis] = build();
      };
      context.attempt(statement, () => {
        needSpace(context, 'A mesh', place);
        if (region?.kind === 'file') fail(place, 'The mesh comes from the attached file. Remove this line.');
        if (statement.kind === 'meshAxis') {
          if (statement.variable.text === 't')
            fail(place, 'A mesh is for a space variable. For steps in time, write "stepper euler dt=0.01".');
          const axis = context.axisOf(statement.variable.text, statement.variable);
          enter(axis, () => this.meshAlong(space[axis], statement));
        } else {
          const counts = statement.counts.map((term) => this.count(term));
          if (counts.length !== 1 && counts.length !== space.length)
            fail(
              place,
              `Give one number of intervals for each space variable: the problem has ${space.length}, and this line has ${counts.length}.`,
            );
          space.forEach((variable, axis) => enter(axis, () => uniform(variable, counts[axis] ?? counts[0], place)));
        }
        this.checkSize(
          meshes.reduce((points, mesh) => points * (mesh?.points.length ?? 1), 1),
          place,
        );
      });
    }
    return meshes;
  }

  private meshAlong(variable: SpaceVariable, { value, count, place }: StatementOf<'meshAxis'>): MeshRequest {
    const { lowering } = this;
    if (!count && value.kind !== 'list') return uniform(variable, this.count(value), place);
    if (!count) {
      const points = Float64Array.from(value.parts, (term) => lowering.constant(term, 'A mesh point'));
      return { form: 'list', points: checkedPoints(points, variable, value.place), place };
    }
    const s = lowering.series.freshCounter();
    const formula = lowering.plain(value, new Map([['s', s]]));
    if (!isConstant(formula) || !contains(formula, (node) => node === s))
      fail(value.place, 'The map of a mesh is a formula in s alone, which runs from 0 to 1.');
    if (contains(formula, ({ kind }) => kind === 'sum')) spendSteps(1000 * this.count(count));
    const kernel = compile([s], [formula], lowering.context.parameters);
    const [input, output] = [new Float64Array(1), new Float64Array(1)];
    const map = (share: number): number => {
      input[0] = share;
      kernel(0, 1, input, output);
      return output[0];
    };
    return { form: 'map', map, points: checkedPoints(sampled(map, this.count(count)), variable, value.place), place };
  }
}

const sampled = (map: (s: number) => number, count: number): Float64Array =>
  new Float64Array(count + 1).map((_, i) => map(i / count));

function uniform({ from, to }: SpaceVariable, count: number, place: Place): MeshRequest {
  const map = (s: number): number => (s === 1 ? to : from + s * (to - from));
  return { form: 'count', map, points: sampled(map, count), place };
}

function checkedPoints(points: Float64Array, variable: SpaceVariable, place: Place): Float64Array {
  if (!points.every(Number.isFinite)) fail(place, 'This map is undefined or infinite for some s from 0 to 1.');
  const last = points.length - 1;
  if (!coincide(points[0], variable.from, variable) || !coincide(points[last], variable.to, variable)) {
    miscount(
      place,
      `The mesh runs from ${shown(points[0])} to ${shown(points[last])}, but must span the interval ${shownInterval(variable)} of ${variable.name}.`,
    );
  }
  [points[0], points[last]] = [variable.from, variable.to];
  const i = points.findIndex((point, k) => k > 0 && !(point > points[k - 1]));
  if (i > 0)
    miscount(place, `Mesh points must increase, but ${shown(points[i - 1])} is followed by ${shown(points[i])}.`);
  return points;
}
