import type { Plan, Verdict } from '../run/events.js';
import type { Norms, Output, SolveResult } from '../run/result.js';
import { printable } from './diagnostics.js';

export interface Solved {
  readonly title?: string;
  readonly plan: Plan;
  readonly result: SolveResult;
  readonly verdict: Verdict;
}

/** A heading and its cells, all of one width. */
type Column = readonly string[];

const GAP = '  ';
const NORM_NAMES: readonly (readonly [keyof Norms, string])[] = [
  ['l2', 'L2'],
  ['max', 'max'],
  ['h1', 'H1'],
  ['h2', 'H2'],
];

const roughly = (value: number): string => value.toExponential(1);
const exactly = (value: number): string => String(Number(value.toPrecision(12)));
const counted = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`;

/** Two digits more than the tolerance vouches for, and six at least. */
function reportFormat(tolerance: number): (value: number) => string {
  const digits = Math.min(15, Math.max(6, Math.round(-Math.log10(tolerance)) + 2));
  return (value) =>
    value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(digits - 1) : value.toPrecision(digits);
}

/** The columns that have a value at some output. */
function columnsOf(outputs: readonly Output[], { unknowns, reports, space, tolerance }: Plan): Column[] {
  const columns: Column[] = [];
  const add = (heading: string, read: (output: Output) => number | undefined, format: (x: number) => string): void => {
    const values = outputs.map(read);
    if (values.every((value) => value === undefined)) return;
    const cells = [heading, ...values.map((value) => (value === undefined ? '-' : format(value)))];
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    columns.push(cells.map((cell) => cell.padStart(width)));
  };
  add('t', ({ t }) => t ?? undefined, exactly);
  if (space.length > 0) {
    add('elements', ({ elements }) => elements, String);
    add('unknowns', ({ dofs }) => dofs, String);
  }
  add('estimate', ({ estimate }) => estimate, roughly);
  for (const { name } of unknowns) {
    for (const [norm, label] of NORM_NAMES) {
      add(`${label} error(${name})`, ({ errors }) => errors?.[name]?.[norm], roughly);
    }
  }
  for (const name of reports)
    add(name, (output) => output.reports[name] ?? output.figures?.[name], reportFormat(tolerance));
  return columns;
}

/** A table too wide for the screen goes on in further blocks, each of which starts with the `repeated` columns. */
function layOut(repeated: readonly Column[], columns: readonly Column[], width: number): string[] {
  const row = (block: readonly Column[], i: number): string => block.map((column) => GAP + column[i]).join('');
  const blocks: Column[][] = [];
  for (const column of columns) {
    const last = blocks.at(-1);
    if (last && row([...last, column], 0).length <= width) last.push(column);
    else blocks.push([...repeated, column]);
  }
  return blocks.map((block) => block[0].map((_, i) => row(block, i)).join('\n'));
}

function verdictLine(verdict: Verdict, tolerance: number): string {
  const wanted = `the tolerance ${Number(tolerance.toPrecision(6)).toExponential()}`;
  switch (verdict.kind) {
    case 'within':
      return `Within ${wanted}: the estimated error is ${roughly(verdict.estimate)}.`;
    case 'unchecked':
      return `Not checked against ${wanted} (verify off): the estimate ${roughly(verdict.estimate)} covers local errors only.`;
    case 'missed':
      return `Not within ${wanted}. ${verdict.message}`;
    case 'failed':
      return `Failed. ${verdict.message}`;
    case 'invalid':
      return 'Not solved: the problem is invalid.';
  }
}

/** The method and why it ran, a row for each output, the verdict and the work done. */
export function formatResult({ title, plan, result, verdict }: Solved, width: number): string {
  const { steps, remeshes, seconds } = result.stats;
  const columns = columnsOf(result.outputs, plan);
  const times = plan.time ? 1 : 0;
  const work = [
    ...(plan.time ? [counted(steps, 'step', 'steps')] : []),
    ...(plan.space.length > 0 ? [counted(remeshes, 'remesh', 'remeshes')] : []),
    `${seconds.toFixed(seconds < 1 ? 3 : 1)} s`,
  ];
  const method = `${plan.methodTitle} (${plan.method}${plan.stepper ? `, ${plan.stepper}` : ''}): ${plan.reason}.`;
  return `${[
    (title ? [title, method] : [method]).map(printable).join('\n'),
    ...(result.remarks ?? []).map(printable),
    ...layOut(columns.slice(0, times), columns.slice(times), width),
    `${printable(verdictLine(verdict, plan.tolerance))}\n${work.join(', ')}`,
  ].join('\n\n')}\n`;
}
