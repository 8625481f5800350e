/** What a text asks to see besides its solution: plots and studies. */
import { closest } from '../language/closest.js';
import { nameLatex } from '../language/latex.js';
import { spelling, type Token } from '../language/lexer.js';
import { LIMITS } from '../language/limits.js';
import { fail, listed, type StatementOf, type Term } from '../language/syntax.js';
import { contains } from '../symbolic/index.js';
import { expanded } from './calculus.js';
import { shown } from './context.js';
import { checkPoints } from './equations.js';
import type { Geometry } from './geometry.js';
import type { Lowering } from './lower.js';
import type { Plot, Slider, Study } from './problem.js';
import { flattened } from './values.js';

const SWEEP_RUNS = 11;

function rangeOf(lowering: Lowering, ends: readonly [Term, Term]): [number, number] {
  const [from, to] = ends.map((end) => lowering.constant(end, 'The end of a range'));
  if (from >= to) fail(ends[0].place, 'This range is empty or reversed. Put its lower end first.');
  return [from, to];
}

export function readPlots(lowering: Lowering, geometry: Geometry): Plot[] {
  const { context } = lowering;
  const plots: Plot[] = [];
  for (const statement of context.all('plot').slice(0, LIMITS.plots + 1))
    context.attempt(statement, () => {
      const { label, range, colour, place } = statement;
      const entries = flattened(lowering.value(statement.value));
      if (plots.length + entries.length > LIMITS.plots) fail(place, `The limit is ${LIMITS.plots} plots. Remove some.`);
      entries.forEach((entry, i) => {
        const value = expanded(context, entry, place);
        if (contains(value, ({ kind }) => kind === 'normal' || kind === 'jump'))
          fail(place, 'normal, dn and jump have a meaning only in a condition. Plot a derivative such as u_x instead.');
        checkPoints(context, geometry, value, place);
        plots.push({
          label: entries.length > 1 ? `${label} [${i + 1}]` : label,
          value,
          place,
          ...(range && { range: rangeOf(lowering, range) }),
          ...(colour && { colour }),
        });
      });
    });
  return plots;
}

function sliderNamed(sliders: readonly Slider[], name: Token): Slider {
  const names = sliders.map((slider) => slider.name);
  const offer =
    names.length > 0 ? `The parameters are ${listed(names.slice(0, 20))}.` : `Add a line "param ${name.typed} = 1".`;
  return (
    sliders.find((slider) => slider.name === name.typed || slider.latex === nameLatex(name.text)) ??
    fail(name, `${spelling(name)} is not a parameter. ${offer}`, closest(name.text, names))
  );
}

function sweptValues(
  lowering: Lowering,
  statement: StatementOf<'sweep'>,
  slider: Slider,
): Pick<Study & { kind: 'sweep' }, 'values' | 'log'> {
  const { values, range, count, place } = statement;
  const log = statement.log || (!range && slider.log);
  if (values) {
    const given = values.map((term) => lowering.constant(term, 'A value of a sweep'));
    return { values: given, log: log && given.every((value) => value > 0) };
  }
  const [from, to] = range ? rangeOf(lowering, range) : [slider.min, slider.max];
  if (log && from <= 0) fail(place, 'A logarithmic sweep needs a range above zero.');
  const runs = count ? lowering.constant(count, 'The number of runs') : SWEEP_RUNS;
  if (!Number.isInteger(runs) || runs < 2 || runs > LIMITS.studyRuns)
    fail(place, `A sweep has from 2 to ${LIMITS.studyRuns} runs, not ${shown(runs)}.`);
  const spaced = Array.from({ length: runs }, (_, i) =>
    log ? from * (to / from) ** (i / (runs - 1)) : from + ((to - from) * i) / (runs - 1),
  );
  const { step, min } = slider;
  const snapped = spaced.map((value) => (step && !range ? min + step * Math.round((value - min) / step) : value));
  return { values: [...new Set(snapped.map((value) => Number(value.toPrecision(12))))], log };
}

function studyOf(
  lowering: Lowering,
  statement: StatementOf<'convergence' | 'race' | 'sweep' | 'pin'>,
  sliders: readonly Slider[],
): Study {
  const { place } = statement;
  switch (statement.kind) {
    case 'convergence': {
      const { kind, refined } = statement;
      const values = statement.values?.map((term) => lowering.constant(term, 'A value of a study'));
      const whole = refined === 'mesh' || refined === 'degree';
      if (values?.some((value) => value <= 0 || (whole && !Number.isInteger(value))))
        fail(place, `The values of ${refined} must be ${whole ? 'whole numbers ' : ''}above zero.`);
      if (values && new Set(values).size < 2) fail(place, 'A convergence study needs two or more different values.');
      return { kind, refined, values: values && [...new Set(values)], place };
    }
    case 'race':
      return { kind: 'race', methods: [...new Set(statement.methods.map(({ text }) => text.toLowerCase()))], place };
    case 'sweep': {
      const slider = sliderNamed(sliders, statement.name);
      if (lowering.context.all('report').length === 0 && !lowering.context.lost.has('report'))
        fail(place, 'A sweep shows reports, and the text has none. Add one, such as "report peak = maximum(u)".');
      return { kind: 'sweep', parameter: slider.name, ...sweptValues(lowering, statement, slider), place };
    }
    case 'pin': {
      const set = statement.settings.map(({ name, value }) => [
        sliderNamed(sliders, name).name,
        lowering.constant(value, 'A pinned value'),
      ]);
      return { kind: 'pin', set: Object.fromEntries(set) as Record<string, number>, place };
    }
  }
}

export function readStudies(lowering: Lowering, sliders: readonly Slider[]): Study[] {
  const { context } = lowering;
  return context.all('convergence', 'race', 'sweep', 'pin').flatMap(
    (statement, i) =>
      context.attempt(statement, () => {
        if (i >= LIMITS.studies) fail(statement.place, `The limit is ${LIMITS.studies} studies. Remove some.`);
        const study = studyOf(lowering, statement, sliders);
        if ('values' in study && (study.values?.length ?? 0) > LIMITS.studyRuns)
          fail(statement.place, `The limit is ${LIMITS.studyRuns} runs in a study.`);
        return study;
      }) ?? [],
  );
}
