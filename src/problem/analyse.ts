import { closest } from '../language/closest.js';
import { error, hasErrors, START_OF_TEXT, type Diagnostic } from '../language/diagnostic.js';
import { canonicalName } from '../language/greek.js';
import { LIMITS } from '../language/limits.js';
import { read } from '../language/read.js';
import { builtinNamed } from '../language/scope.js';
import { listed } from '../language/syntax.js';
import { GraphTooLarge, loadBessel, withNodeBudget, withStepBudget } from '../symbolic/index.js';
import { Context, tooLarge } from './context.js';
import { readSystem } from './equations.js';
import { readCoordinates, readGeometry } from './geometry.js';
import { readGivens, readReports } from './givens.js';
import { Lowering } from './lower.js';
import { outlineOf, slidersOf } from './outline.js';
import type { Analysis, Files, Steering } from './problem.js';
import { readPlots, readStudies } from './requests.js';
import { SteeringReader } from './steering.js';
import type { TableSource } from './tables.js';

const NO_STEERING: Steering = { verify: true, mesh: [] };

/** How often, on average, the checks may walk over the largest graph allowed. */
const WALKS = 40;

function overridesOf(context: Context, set: Readonly<Record<string, number>>): Map<string, number> {
  const overrides = new Map<string, number>();
  const names = context.parameterNames;
  for (const [name, value] of Object.entries(set)) {
    const declaration = context.scope.declared.get(canonicalName(name));
    if (declaration?.role !== 'parameter') {
      const meant = closest(name, names);
      const known =
        names.length === 0 ? 'The problem has no parameters.' : `The parameters are: ${listed(names.slice(0, 50))}.`;
      context.error(
        START_OF_TEXT,
        `${name} is not a parameter, so it cannot be set. ${meant ? `Did you mean ${meant}? ` : ''}${known}`,
      );
    } else if (Number.isFinite(value)) overrides.set(declaration.token.text, value);
    else context.error(declaration.token, `${name} can only be set to a finite number.`);
  }
  return overrides;
}

function withinCounts(context: Context): boolean {
  const { scope, unknowns } = context;
  const surplus = scope.declared.get(scope.space[LIMITS.spaceVariables]);
  if (surplus)
    context.error(
      surplus.token,
      `The limit is ${LIMITS.spaceVariables} space variables, and ${surplus.token.typed} would be one more. Time is called t; a slider is written "param k = 2 in [0, 10]".`,
    );
  const extra = unknowns.at(LIMITS.unknowns);
  if (extra)
    context.error(extra.place, `The problem has ${unknowns.length} unknowns, and the limit is ${LIMITS.unknowns}.`);
  return !surplus && !extra;
}

function tidied(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map(diagnostics.map((found) => [`${found.line}:${found.column} ${found.message}`, found]));
  const bySeverity = [...distinct.values()].sort((a, b) => a.severity.localeCompare(b.severity) || a.line - b.line);
  return bySeverity
    .slice(0, LIMITS.diagnostics)
    .map((found) => ({ ...found, message: found.message.replace(/(\S{120})\S+/g, '$1…') }))
    .sort((a, b) => a.line - b.line || a.column - b.column);
}

function check(context: Context, set: Readonly<Record<string, number>>, tables: TableSource | undefined): Analysis {
  const lowering = new Lowering(context, overridesOf(context, set), tables);
  readCoordinates(context);
  const geometry = readGeometry(lowering);
  lowering.definitions.checkAll();
  const sliders = slidersOf(lowering);
  const system = readSystem(lowering, geometry);
  readGivens(lowering, geometry);
  const reports = readReports(lowering, geometry);
  const [plots, studies] = [readPlots(lowering, geometry), readStudies(lowering, sliders)];
  const reader = new SteeringReader(lowering, geometry);
  const [steering, outputTimes] = [reader.read(), reader.outputTimes()];

  // Follow-on errors are kept quiet. Should their cause have gone unsaid, the text must still not pass.
  if ((context.abandoned ?? context.lost.size > 0) && !hasErrors(context.diagnostics)) {
    context.error(
      context.abandoned ?? START_OF_TEXT,
      'A statement could not be understood. Check that all of its names are defined.',
    );
  }
  const diagnostics = tidied(context.diagnostics);
  const analysis = { steering, outline: outlineOf(context, sliders, geometry, system), diagnostics };
  if (hasErrors(diagnostics))
    return geometry.sound && geometry.region ? { ...analysis, region: geometry.region } : analysis;
  const { space, time, region } = geometry;
  const { equations, conditions, interfaces, traits } = system;
  const { coordinates, parameters, parameterNames, unknowns } = context;
  const domain = { space, coordinates, ...(time ? { time } : {}), ...(region ? { region } : {}) };
  const given = {
    parameters,
    parameterNames,
    unknowns,
    reports,
    plots,
    studies,
    definitions: reader.definitions,
    outputTimes,
  };
  return { ...analysis, problem: { ...domain, ...given, equations, conditions, interfaces, steering, traits } };
}

/** Reads and checks a text. `set` overrides its parameters. Every fault is a diagnostic: this never throws. */
export async function analyse(
  text: string,
  set: Readonly<Record<string, number>> = {},
  files?: Files,
): Promise<Analysis> {
  let context: Context | undefined;
  try {
    const reading = read(text);
    const checked = (context = new Context(reading));
    if (withinCounts(context)) {
      const builtins = [...reading.scope.mentioned].map(builtinNamed);
      if (builtins.includes('besselj')) await loadBessel();
      const tables = builtins.includes('table') ? { files, reader: await import('../language/sheet.js') } : undefined;
      return withNodeBudget(LIMITS.operations, () =>
        withStepBudget(WALKS * LIMITS.operations, () => check(checked, set, tables)),
      );
    }
    return { steering: NO_STEERING, outline: outlineOf(context, []), diagnostics: tidied(context.diagnostics) };
  } catch (fault) {
    const cause =
      fault instanceof GraphTooLarge
        ? tooLarge(START_OF_TEXT)
        : error(START_OF_TEXT, `Fluxion could not read this text, through a fault of its own: ${String(fault)}`);
    const diagnostics = tidied([...(context?.diagnostics ?? []), ...(context?.exhausted ? [] : [cause])]);
    return { steering: NO_STEERING, outline: { notes: [], typeset: [], sliders: [], names: [] }, diagnostics };
  }
}
