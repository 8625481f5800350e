/** `table("k.csv")`: measured data, as a formula that is linear between the rows and constant beyond them. */
import { closest } from '../language/closest.js';
import type { Place } from '../language/diagnostic.js';
import { canonicalName } from '../language/greek.js';
import type * as Sheets from '../language/sheet.js';
import { fail, listed } from '../language/syntax.js';
import { add, apply, div, mul, number, ONE, stored, sub, TIME, total, unknown } from '../symbolic/index.js';
import { variable, type Axis, type Expr } from '../symbolic/index.js';
import { shown, type Context } from './context.js';
import type { Files, Interval } from './problem.js';

export interface TableCall {
  readonly file: string;
  readonly column?: string;
  readonly place: Place;
}

/** The reader is loaded only for a text that has a table. */
export interface TableSource {
  readonly files: Files | undefined;
  readonly reader: typeof Sheets;
}

const MOST_JUMPS = 500;

const entryOf = (values: readonly number[], index: Expr): Expr =>
  apply('entry', stored(Float64Array.from(values)), index);

/** Points that are given twice make a jump, which is written out so that meshes and steppers find it. */
function alongLine(points: readonly (readonly number[])[], at: Expr): Expr {
  const [xs, ys, steps]: [number[], number[], Expr[]] = [[], [], []];
  let jumped = 0;
  for (const [x, y] of points) {
    const rise = y - jumped - (ys.at(-1) ?? 0);
    if (x !== xs.at(-1)) {
      xs.push(x);
      ys.push(y - jumped);
    } else if (rise !== 0) {
      jumped += rise;
      steps.push(mul(number(rise), apply('atMost', number(x), at)));
    }
  }
  // Piece k starts at row k − 1; the first and the last piece are flat.
  const piece = apply('rank', stored(Float64Array.from(xs)), at);
  const slopes = [0, ...xs.slice(1).map((x, i) => (ys[i + 1] - ys[i]) / (x - xs[i])), 0];
  const run = sub(at, entryOf([xs[0], ...xs], piece));
  return total([entryOf([ys[0], ...ys], piece), mul(entryOf(slopes, piece), run), ...steps]);
}

/** Bilinear. `values` has a row for each of the second axis's points. */
function overGrid(axes: readonly (readonly number[])[], values: readonly number[], at: readonly Expr[]): Expr {
  const [[i, s], [j, t]] = axes.map((points, axis) => {
    const cell = apply('rank', stored(Float64Array.from(points.slice(1, -1))), at[axis]);
    const [from, to] = [points, points.slice(1)].map((ends) => entryOf(ends, cell));
    return [cell, apply('max', number(0), apply('min', ONE, div(sub(at[axis], from), sub(to, from))))];
  });
  const width = axes[0].length;
  const corner = (offset: number): Expr => entryOf(values, total([i, mul(number(width), j), number(offset)]));
  const between = (a: Expr, b: Expr, share: Expr): Expr => add(a, mul(share, sub(b, a)));
  return between(between(corner(0), corner(1), s), between(corner(width), corner(width + 1), s), t);
}

/** "x (m)" and "Time/s" are x and t. */
function nameIn(heading: string): string {
  const name = /^[\p{L}\p{N}_]*/u.exec(heading)?.[0] ?? '';
  return name.toLowerCase() === 'time' ? 't' : canonicalName(name);
}

export class Tables {
  private readonly sheets = new Map<string, Sheets.Sheet>();

  constructor(
    private readonly context: Context,
    private readonly intervalOf: (axis: Axis) => Interval | undefined,
    private readonly source?: TableSource,
  ) {}

  /** `given` are the formulas at which to look it up, if the text names any. */
  formula(call: TableCall, given: readonly Expr[]): Expr {
    try {
      return this.build(call, this.sheetOf(call), given);
    } catch (thrown) {
      if (!this.source || !(thrown instanceof this.source.reader.SheetFault)) throw thrown;
      return fail(call.place, `The table "${call.file}" ${thrown.message}.`);
    }
  }

  private sheetOf({ file, place }: TableCall): Sheets.Sheet {
    let sheet = this.sheets.get(file);
    if (sheet) return sheet;
    let bytes: Uint8Array | undefined;
    try {
      bytes = this.source?.files?.get(file);
    } catch (thrown) {
      fail(place, `The table "${file}" ${thrown instanceof Error ? thrown.message : 'cannot be read'}.`);
    }
    if (!bytes || !this.source)
      fail(
        place,
        `The table "${file}" is not attached. Drop the file on the page, or put it beside the problem's file.`,
      );
    this.sheets.set(file, (sheet = this.source.reader.readSheet(bytes)));
    return sheet;
  }

  private named(heading: string): Expr | undefined {
    const { context } = this;
    const name = nameIn(heading);
    if (context.scope.declared.get(name)?.role === 'unknown') return unknown(context.indexOf(name));
    // A capital T is a temperature.
    const axis = [name, ...(name === 'T' ? [] : [name.toLowerCase()])].find(
      (one) => context.scope.declared.get(one)?.role === 'variable',
    );
    return axis === undefined ? undefined : variable(axis === 't' ? TIME : (context.scope.space.indexOf(axis) as Axis));
  }

  /** What the table is a function of: the variables that its headings name, else an unknown, else the problem's first variable. */
  private guessed({ file, column, place }: TableCall, { headings }: Sheets.Sheet): Expr[] {
    const { context } = this;
    const meanings = headings.map((heading) => (heading === column ? undefined : this.named(heading)));
    const variables = [...new Set(meanings)].filter((meaning) => meaning?.kind === 'variable');
    if (variables.length > 0) return variables.slice(0, Math.min(2, headings.length - 1));
    if (meanings[0]) return [meanings[0]];
    const axes = [...context.spaceAxes, ...(context.scope.timed ? ([TIME] as const) : [])];
    if (axes.length === 0) fail(place, `Say where to look the table up, as in table("${file}", 2.5).`);
    const [taken, other] = axes.map((axis) => context.nameOf(axis));
    if (other)
      context.warn(
        place,
        `No heading says what the first column of "${file}" is, so it is taken as ${taken}. Write table("${file}", ${taken}) or table("${file}", ${other}) to say which.`,
      );
    return [variable(axes[0])];
  }

  /** The columns of the arguments: those whose headings name them, or else the first ones. */
  private argumentColumns({ headings }: Sheets.Sheet, at: readonly Expr[]): number[] {
    const headed = at.map((one) => headings.findIndex((heading) => this.named(heading) === one));
    return headed.includes(-1) || headed[0] === headed[1] ? at.map((_, k) => k) : headed;
  }

  private columnOf({ file, column, place }: TableCall, { headings }: Sheets.Sheet, taken: readonly number[]): number {
    const names = headings.map((heading, k) => heading || String(k + 1));
    const free = names.flatMap((_, k) => (taken.includes(k) ? [] : k));
    const offered = free.slice(0, 12).map((k) => `"${names[k].slice(0, 40)}"`);
    if (free.length === 0)
      fail(place, `The table "${file}" has no column of values besides those that it is looked up in.`);
    if (column === undefined && free.length === 1) return free[0];
    const found = free.find((k) => [names[k], nameIn(names[k]), String(k + 1)].some((name) => name === column));
    if (found !== undefined) return found;
    const near = column === undefined ? undefined : closest(column, names);
    const cause = column === undefined ? 'has several columns of values' : `has no column "${column}"`;
    const commas =
      headings.length % 2 === 0 && !headings[0] ? ' If its commas are decimal ones, save it with semicolons.' : '';
    return fail(
      place,
      `The table "${file}" ${cause}. Choose ${listed(offered, 'or')}, as in table("${file}", ${near ? `"${near}"` : offered[0]}).${commas}`,
    );
  }

  private build(call: TableCall, sheet: Sheets.Sheet, given: readonly Expr[]): Expr {
    const { file, place } = call;
    const at = given.length > 0 ? given : this.guessed(call, sheet);
    const leading = this.argumentColumns(sheet, at);
    const columns = [...leading, this.columnOf(call, sheet, leading)];
    const gaps: number[] = [];
    const rows = sheet.rows.flatMap((row) => {
      const values = columns.map((column) => sheet.valueAt(row, column));
      if (values.every((value) => value !== undefined)) return [values];
      gaps.push(row.line);
      return [];
    });
    if (gaps.length > 0)
      this.context.warn(
        place,
        `The table "${file}" lacks a value on line ${gaps[0]}${gaps.length > 1 ? ` and on ${gaps.length - 1} more` : ''}. Such rows are left out.`,
      );
    const axes = at.map((_, k) => [...new Set(rows.map((row) => row[k]))].sort((a, b) => a - b));
    if (axes.some(({ length }) => length < 2))
      fail(place, `The table "${file}" needs values at two or more different points to be interpolated.`);
    at.forEach((one, k) => this.checkReach(call, one, axes[k]));
    if (at.length === 1) {
      if (rows.length - axes[0].length > MOST_JUMPS || rows.length > 2 * axes[0].length)
        fail(
          place,
          `The table "${file}" repeats the values of its first column. For a grid, write table("${file}", x, y).`,
        );
      const rising = rows[0][0] <= rows[rows.length - 1][0] ? rows : rows.toReversed();
      return alongLine(
        rising.toSorted(([a], [b]) => a - b),
        at[0],
      );
    }
    const values = new Map(rows.map(([x, y, value]) => [`${x} ${y}`, value]));
    if (values.size !== rows.length || values.size !== axes[0].length * axes[1].length)
      fail(
        place,
        `The table "${file}" is no full grid: its first two columns have ${axes[0].length} and ${axes[1].length} different values, but there are ${rows.length} rows. Give each pair once.`,
      );
    return overGrid(
      axes,
      axes[1].flatMap((y) => axes[0].map((x) => values.get(`${x} ${y}`) ?? NaN)),
      at,
    );
  }

  private checkReach({ file, place }: TableCall, at: Expr, points: readonly number[]): void {
    const span = at.kind === 'variable' ? this.intervalOf(at.axis) : undefined;
    const [from, to] = [points[0], points[points.length - 1]];
    if (!span || !(Math.max(from - span.from, span.to - to) > 1e-3 * (span.to - span.from))) return;
    this.context.warn(
      place,
      `The table "${file}" covers only ${shown(from)} to ${shown(to)}, and ${this.context.describe(at)} runs from ${shown(span.from)} to ${shown(span.to)}. Beyond its ends it keeps their values.`,
    );
  }
}
