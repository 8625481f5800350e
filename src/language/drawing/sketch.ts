/** From a curve drawn over a line to its initial value: a part that meets the end conditions, and terms that keep them. */
import type { Term } from '../syntax.js';
import { facesOf, holdingOn, leavesOf, type Side } from './conditions.js';
import { plainestFit, type Atom } from './fit.js';
import { bracketed, shifted, sumOf, times, written, type Edit, type Script, type Variable } from './script.js';
import { changeStart, startOf } from './start.js';

/** What the conditions at one end ask of the start. */
interface End {
  value?: { readonly formula: string; readonly number: number };
  slope?: number;
  /** The orders of the derivatives that they give. */
  readonly orders: number[];
  /** The lines of those that cannot be met. */
  readonly unmet: number[];
}

const MOST_WAVES = 12;
/** Of bumps and fronts, as shares of the interval. */
const WIDTHS = [0.02, 0.025, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.1, 0.12, 0.14, 0.17, 0.2, 0.25, 0.3];
/** A tail that is smaller than this at an end passes for zero there: where the value is given, and where a derivative is. */
const FAINT = [1e-7, 1e-13];
/** A stroke that misses an end's value is bent to it over this share of the interval. */
const BEND = 0.1;

/** An unknown or a derivative of one, perhaps at a point, and nothing else. */
const isBare = (term: Term): boolean =>
  term.kind === 'name' ||
  ((term.kind === 'builtin' ? term.name === 'dn' : ['point', 'derivative', 'primed'].includes(term.kind)) &&
    isBare(term.parts[0]));

const variablesAt = (script: Script, x: number): Map<string, number> =>
  new Map([
    [script.space[0].name, x],
    ['t', script.startTime ?? NaN],
  ]);

function endAt(script: Script, side: Side, unknown: string, outward: number, present: number): End {
  const end: End = { orders: [], unmet: [] };
  if (side.objection) return script.space[0].periodic ? end : { ...end, slope: 0, orders: [1] };
  for (const { statement, order } of holdingOn(script, side, unknown)) {
    const [left, right] = [statement.sides[0], statement.sides[statement.sides.length - 1]];
    const explicit = isBare(left) && leavesOf(script, right).length === 0;
    const number = script.valueOf(right, variablesAt(script, side.face!.at));
    const value = Number.isNaN(number) ? present : number;
    if (explicit && order === 0 && Number.isFinite(value)) {
      const constant = Number.isFinite(script.valueOf(right));
      const rounded = Math.abs(value) < 1e-14 ? 0 : Number(value.toPrecision(6));
      end.value = { number: value, formula: constant ? script.typed(right.place) : written(rounded) };
    } else if (explicit && order === 1 && Number.isFinite(number))
      end.slope = left.kind === 'builtin' ? outward * number : number;
    else if (!(number === 0 && (explicit || (order === 2 && leavesOf(script, left).length === 1)))) {
      end.unmet.push(statement.place.line);
      continue;
    }
    end.orders.push(order);
  }
  return end;
}

/** The formula of k (x − from)/(to − from), and that of π times it. */
function shareOf({ typed, ends: [from, to], typedEnds }: Variable): (k: number, angle?: boolean) => string {
  const numeric = typedEnds.every((end) => Number.isFinite(Number(end)));
  const offset = Number.isFinite(Number(typedEnds[0])) ? shifted(typed, from) : `${typed} - ${bracketed(typedEnds[0])}`;
  const spelt = from === 0 ? typedEnds[1] : `${typedEnds[1]} - ${bracketed(typedEnds[0])}`;
  const length = numeric ? written(to - from) : bracketed(spelt);
  const turns = Number(written((to - from) / Math.PI));
  return (k, angle = false) => {
    if (angle && [1, 2].includes(turns) && /pi|π/.test(spelt)) return times(k / turns, bracketed(offset));
    return times(k, `${angle ? 'pi*' : ''}${bracketed(offset)}${length === '1' ? '' : `/${length}`}`);
  };
}

function wavesOn(variable: Variable, clamped: boolean): Atom[] {
  const [from, to] = variable.ends;
  const share = shareOf(variable);
  const s = (x: number): number => (x - from) / (to - from);
  const atoms: Atom[] = [
    { formula: '1', at: () => 1, favour: 1.1 },
    { formula: share(1), at: s, favour: 1 },
    { formula: `(1 - ${share(1)})`, at: (x) => 1 - s(x), favour: 1 },
  ];
  for (let k = 0.5; k <= MOST_WAVES; k += 0.5) {
    for (const wave of ['sin', 'cos'] as const) {
      const atom = {
        formula: `${wave}(${share(k, true)})`,
        at: (x: number) => Math[wave](k * Math.PI * s(x)),
        favour: k % 1 ? 0.98 : 1,
      };
      atoms.push(atom);
      if (clamped)
        atoms.push({
          formula: `sin(${share(1, true)})*${atom.formula}`,
          at: (x) => Math.sin(Math.PI * s(x)) * atom.at(x),
          favour: 0.97,
        });
    }
  }
  return atoms;
}

/** Peaks and fronts. A peak whose tail would upset a condition is multiplied by a power of a sine that vanishes at the ends. */
function featuresOn(variable: Variable, ends: readonly End[]): Atom[] {
  const [from, to] = variable.ends;
  const sine = `sin(${shareOf(variable)(1, true)})`;
  const highest = ends.map(({ orders }) => (variable.periodic ? 1 : Math.max(-1, ...orders)));
  const isFelt = (tail: number, end: number): boolean => highest[end] >= 0 && tail > FAINT[Math.min(1, highest[end])];
  const unit = 10 ** Math.floor(Math.log10((to - from) / 50));
  const atoms: Atom[] = [];
  for (let k = 0; k <= 100; k++) {
    const centre = Number(written(unit * Math.round((from + (k * (to - from)) / 100) / unit)));
    for (const width of WIDTHS.map((part) => Number((part * (to - from)).toPrecision(2)))) {
      const scaled = `${bracketed(shifted(variable.typed, centre))}/${written(width)}`.replace(/\/1$/, '');
      const peak = (x: number): number => Math.exp(-(((x - centre) / width) ** 2));
      // Half a peak is flat at its end.
      const isHalf = (end: number): boolean => centre === variable.ends[end] && ends[end].orders.join() === '1';
      const power = Math.max(
        ...variable.ends.map((x, end) => (isFelt(peak(x), end) && !isHalf(end) ? highest[end] + 1 : 0)),
      );
      atoms.push({
        formula: `${['', `${sine}*`][power] ?? `${sine}^${power}*`}exp(-${/^\([^()]*\)$/.test(scaled) ? scaled : `(${scaled})`}^2)`,
        at: (x) => Math.sin((Math.PI * (x - from)) / (to - from)) ** power * peak(x),
        // The sine would leave little of a peak near an end, and its coefficient would be huge.
        favour: power === 0 ? 0.97 : 0.96 * Number(Math.sin((Math.PI * k) / 100) ** power > 0.2),
      });
      const front = { formula: `tanh(${scaled})`, at: (x: number) => Math.tanh((x - centre) / width), favour: 0.95 };
      const sloping = variable.ends.some((x, end) => highest[end] > 0 && isFelt(1 - Math.abs(front.at(x)), end));
      if (!sloping && keeps(front, variable, ends)) atoms.push(front);
    }
  }
  return atoms.filter(({ favour }) => favour > 0);
}

/** Whether adding a term leaves the end conditions as they are, by central differences. */
function keeps({ at }: Atom, { ends: [from, to], periodic }: Variable, ends: readonly End[]): boolean {
  const h = 1e-4;
  const [left, right] = [from, to].map((x) => {
    const [before, here, after] = [-h, 0, h].map((step) => at(x + step * (to - from)));
    return [here, (after - before) / (2 * h) / 100, (after - 2 * here + before) / h ** 2 / 1e4];
  });
  const gaps = periodic
    ? [left[0] - right[0], left[1] - right[1]]
    : [left, right].flatMap((derivatives, end) => ends[end].orders.map((order) => derivatives[order] ?? 0));
  return gaps.every((gap) => Math.abs(gap) < 3e-7);
}

/** A straight line or a parabola that meets the conditions. */
function liftOf(variable: Variable, [left, right]: readonly End[]): { terms: string[]; at: (x: number) => number } {
  const {
    typed,
    ends: [from, to],
  } = variable;
  const share = shareOf(variable)(1);
  const scaled = ({ formula }: { formula: string }, shape: string): string =>
    Number.isFinite(Number(formula)) ? times(Number(formula), shape) : `${bracketed(formula)}*${shape}`;
  const [a, b] = [left.value, right.value];
  if (a && b && a.formula !== b.formula) {
    return {
      terms: [a.formula === '0' ? '' : scaled(a, `(1 - ${share})`), b.formula === '0' ? '' : scaled(b, share)],
      at: (x) => a.number + ((b.number - a.number) * (x - from)) / (to - from),
    };
  }
  const [level, origin] = [a ?? b, b && !a ? to : from];
  const slope = a && b ? 0 : ((a ? right.slope : left.slope) ?? (level ? 0 : (right.slope ?? 0)));
  const bend = level ? 0 : ((right.slope ?? slope) - slope) / (2 * (to - from));
  const offset = bracketed(shifted(typed, origin));
  return {
    terms: [
      level && level.formula !== '0' ? level.formula : '',
      slope ? times(slope, offset) : '',
      bend ? times(bend, `${offset}^2`) : '',
    ],
    at: (x) => (level?.number ?? 0) + slope * (x - origin) + bend * (x - origin) ** 2,
  };
}

/** The initial value at these places, where its formula is plain enough to be worked out here. */
export function startAt(script: Script, unknown: string, places: readonly number[]): number[] | undefined {
  const formula = startOf(script, unknown)?.sides.at(-1);
  const values = formula && places.map((x) => script.valueOf(formula, variablesAt(script, x)));
  return values?.every(Number.isFinite) ? values : undefined;
}

/** Makes the initial value follow `curve`, which is sampled evenly from end to end, as is the `present` one. */
export function sketchStart(
  script: Script,
  unknown: string,
  curve: readonly number[],
  present: readonly number[],
): Edit {
  const [variable] = script.space;
  const [from, to] = variable.ends;
  const last = curve.length - 1;
  const places = curve.map((_, i) => from + ((to - from) * i) / last);
  const ends = facesOf(script).map((side, end) => endAt(script, side, unknown, 2 * end - 1, present[end * last]));
  const lift = liftOf(variable, ends);

  const rest = curve.map((value, i) => value - lift.at(places[i]));
  const misses = ends.map(({ value }, end) =>
    variable.periodic ? (rest[end * last] - rest[last - end * last]) / 2 : value ? rest[end * last] : 0,
  );
  const fading = (steps: number): number => Math.max(0, 1 - steps / (BEND * last)) ** 2;
  const bent = rest.map((value, i) => value - misses[0] * fading(i) - misses[1] * fading(last - i));
  const waves = wavesOn(
    variable,
    ends.some(({ orders }) => orders.includes(0) && orders.includes(1)),
  );
  const height = Math.max(Math.max(...curve) - Math.min(...curve), ...bent.map((value) => Math.abs(value) / 10));
  const plain = waves.filter((wave) => keeps(wave, variable, ends));
  const fit = plainestFit([plain, [...plain, ...featuresOn(variable, ends)]], places, bent, height);

  const formula = sumOf([...lift.terms, ...fit.terms].filter(Boolean));
  const kept = script.all('keep').some(({ name }) => name.text === unknown);
  const dips = kept && places.some((x) => lift.at(x) + fit.at(x) < 0.01 * height);
  const { text, remark } = changeStart(script, unknown, () => (dips ? `max(0, ${formula})` : formula));
  const [unmet] = ends.flatMap((end) => end.unmet);
  const remarks = [
    misses.some((miss) => Math.abs(miss) > 0.05 * height) &&
      `The curve is bent ${variable.periodic ? 'to join its ends' : 'to the values that the ends must have'}.`,
    unmet !== undefined && `The sketch need not meet the condition on line ${unmet}.`,
    remark,
  ];
  return { text, remark: remarks.filter(Boolean).join(' ') || undefined };
}
