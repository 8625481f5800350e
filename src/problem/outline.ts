/** What the page shows of a text: its statements typeset, its sliders and its names. */
import type { Place } from '../language/diagnostic.js';
import { spelling } from '../language/lexer.js';
import { fail, type Statement, type StatementOf } from '../language/syntax.js';
import { nameLatex } from '../language/latex.js';
import { typesetStatement } from '../language/typeset.js';
import { shown, type Context } from './context.js';
import type { System } from './equations.js';
import { shownInterval, type Geometry } from './geometry.js';
import type { Lowering } from './lower.js';
import type { NameInfo, Outline, Slider, TypesetLine } from './problem.js';

/** A small value is most likely a coefficient whose order of magnitude matters. */
function madeUpRange(value: number): Pick<Slider, 'min' | 'max' | 'log'> {
  if (value === 0) return { min: -1, max: 1, log: false };
  const tidy = (bound: number): number => Number(bound.toPrecision(12));
  if (value > 0 && (value < 0.05 || value >= 1000)) return { min: tidy(value / 10), max: tidy(value * 10), log: true };
  const reach = 10 ** Math.floor(Math.log10(Math.abs(value)));
  const far = tidy(Math.ceil((2 * Math.abs(value)) / reach) * reach);
  return value > 0 ? { min: 0, max: far, log: false } : { min: -far, max: 0, log: false };
}

function sliderOf(lowering: Lowering, statement: StatementOf<'param'>): Slider {
  const { context } = lowering;
  const { name, range, log, place } = statement;
  lowering.definitions.valueOf(name.text);
  const value = context.parameters[context.indexOf(name.text)];
  const step = statement.step && lowering.constant(statement.step, 'The step of a slider');
  if (step !== undefined && step <= 0) fail(place, 'The step of a slider must be above zero.');
  const common = {
    name: spelling(name),
    latex: nameLatex(name.text),
    value,
    line: place.line,
    ...(step === undefined ? {} : { step }),
  };
  const [min, max] = range?.map((end) => lowering.constant(end, 'The end of a range')) ?? [value / 10, value * 10];
  if (range && min >= max) fail(place, `The range of ${common.name} is empty or reversed. Put its lower end first.`);
  if (log && min <= 0) fail(place, 'A logarithmic slider needs a range above zero.');
  if (!range)
    return {
      ...common,
      ...(log ? { min, max, log } : madeUpRange(value)),
      ...(step && !log ? { log: false } : {}),
      ranged: false,
    };
  if (value < min || value > max)
    context.warn(
      place,
      `${common.name} = ${shown(value)} lies outside its slider's range [${shown(min)}, ${shown(max)}].`,
    );
  return { ...common, min, max, log, ranged: true };
}

export function slidersOf(lowering: Lowering): Slider[] {
  const { context, definitions } = lowering;
  return context
    .all('param')
    .filter((statement) => definitions.statementOf(statement.name.text) === statement)
    .flatMap((statement) => context.attempt(statement, () => sliderOf(lowering, statement)) ?? []);
}

function namesOf(context: Context, geometry: Geometry | undefined): NameInfo[] {
  const names = [...context.scope.declared].map(([name, { role, token }]): NameInfo => {
    const common = { name: spelling(token), line: token.line };
    const index = context.indexOf(name);
    if (role === 'parameter')
      return {
        ...common,
        role,
        detail: Number.isNaN(context.parameters[index]) ? role : `parameter, ${shown(context.parameters[index])}`,
      };
    if (role === 'unknown')
      return {
        ...common,
        role,
        detail: { field: 'unknown', time: 'unknown function of time', constant: 'unknown constant' }[
          context.unknowns[index].kind
        ],
      };
    if (role !== 'variable') return { ...common, role: 'definition', detail: `${role}, line ${token.line}` };
    const interval = name === 't' ? geometry?.time : geometry?.space[context.scope.space.indexOf(name)];
    const what = name === 't' ? 'time' : 'space variable';
    return {
      ...common,
      role,
      detail: interval && !Number.isNaN(interval.from) ? `${what}, in ${shownInterval(interval)}` : what,
    };
  });
  const reports = context
    .all('report')
    .map(({ name }): NameInfo => ({ name: spelling(name), role: 'report', detail: 'report', line: name.line }));
  const parts = context.all('shapes').flatMap(({ shapes }) => shapes.flatMap(({ name }) => name ?? []));
  return [
    ...names,
    ...reports,
    ...parts.map(({ typed, line }): NameInfo => ({
      name: typed,
      role: 'boundary',
      detail: 'part of the boundary',
      line,
    })),
  ];
}

function roleOf(statement: Statement, system: System | undefined): TypesetLine['role'] {
  const among = (places: ReadonlySet<Place> | undefined): boolean => places?.has(statement.place) ?? false;
  switch (statement.kind) {
    case 'relation': {
      const { qualifier } = statement;
      if (among(system?.initialPlaces) || (qualifier?.kind === 'at' && qualifier.points[0].variable.text === 't'))
        return 'initial';
      return among(system?.boundaryPlaces) || (qualifier && qualifier.kind !== 'for') ? 'boundary' : 'equation';
    }
    case 'let':
      return 'definition';
    case 'guess':
      return 'initial';
    case 'keep':
    case 'periodic':
      return 'boundary';
    case 'exact':
    case 'report':
      return statement.kind;
    default:
      return 'domain';
  }
}

/** More than anyone reads, and few enough to draw at once. */
const MOST_TYPESET = 300;

const READING_ORDER: readonly TypesetLine['role'][] = [
  'equation',
  'domain',
  'definition',
  'initial',
  'boundary',
  'exact',
  'report',
];

export function outlineOf(context: Context, sliders: readonly Slider[], geometry?: Geometry, system?: System): Outline {
  const typeset = context
    .all(
      'relation',
      'interval',
      'coordinates',
      'periodic',
      'shapes',
      'meshFile',
      'let',
      'guess',
      'keep',
      'exact',
      'report',
    )
    .slice(0, MOST_TYPESET)
    .map((statement) => ({
      role: roleOf(statement, system),
      latex: typesetStatement(statement, context.scope),
      line: statement.place.line,
    }))
    .sort((a, b) => READING_ORDER.indexOf(a.role) - READING_ORDER.indexOf(b.role));
  const title = context.all('title')[0]?.text;
  return {
    ...(title ? { title } : {}),
    notes: context.all('note').map(({ text }) => text),
    typeset,
    sliders,
    names: namesOf(context, geometry),
  };
}
