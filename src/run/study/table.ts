/** From the runs of a study to its table, its fitted line and its finding. */
import { listed } from '../../engines/options.js';
import { figure } from '../../engines/task.js';
import { distanceBetween } from './distance.js';
import type { StudyPlan, StudyRow, StudyTable, TrialResult } from './types.js';

type Results = readonly (TrialResult | undefined)[];
type Measured = StudyRow & { readonly error: number };

/** The line is fitted to at most this many runs: the finest that are not yet held up by another error. */
const FITTED = 4;

function errorOf({ against, trials }: StudyPlan, results: Results, k: number): number | undefined {
  if (against === 'exact' || !against) return results[k]?.error;
  const [own, better] = [results[k]?.solution, results[against === 'next' ? k + 1 : trials.length - 1]?.solution];
  return own && better && distanceBetween(own, better);
}

const isMeasured = (row: StudyRow | undefined): row is Measured => row?.error !== undefined && row.error > 0;
const abscissa = ({ varied }: StudyPlan, value: number): number => (varied.log ? Math.log(value) : value);

/** From the slope of the logarithm of the error. */
function orderOf({ varied: { refined } }: StudyPlan, slope: number): number {
  return refined === 'degree' ? Math.exp(-slope) : refined === 'mesh' ? -slope : slope;
}

const slopeBetween = (plan: StudyPlan, a: Measured, b: Measured): number =>
  Math.log(b.error / a.error) / (abscissa(plan, b.value) - abscissa(plan, a.value));

/** Without the last runs if they gain far less than the best step did, and without the one at which that begins. */
function converging(plan: StudyPlan, rows: readonly Measured[]): Measured[] {
  const gains = rows
    .slice(1)
    .map((row, k) => Math.sign(rows[k].error - row.error) * Math.abs(slopeBetween(plan, rows[k], row)));
  const last = gains.findLastIndex((gain) => gain > 0.25 * Math.max(...gains));
  if (last < 0) return [...rows];
  const slowing = last > 0 && gains[last] < 0.85 * gains[last - 1];
  return rows.slice(0, last + (slowing ? 1 : 2));
}

function fitOf(plan: StudyPlan, rows: readonly Measured[]): StudyTable['fit'] {
  if (rows.length < 2) return undefined;
  const mean = (of: (row: Measured) => number): number => rows.reduce((sum, row) => sum + of(row), 0) / rows.length;
  const [x, y] = [(row: Measured): number => abscissa(plan, row.value), (row: Measured): number => Math.log(row.error)];
  const [meanX, meanY] = [mean(x), mean(y)];
  const slope = mean((row) => (x(row) - meanX) * (y(row) - meanY)) / mean((row) => (x(row) - meanX) ** 2);
  return { slope, intercept: meanY - slope * meanX, from: rows[0].value, to: rows[rows.length - 1].value };
}

function convergenceFinding(plan: StudyPlan, rows: readonly StudyRow[]): Pick<StudyTable, 'fit' | 'summary'> {
  const measured = rows.filter(isMeasured);
  if (measured.length > 1 && measured.every(({ error }) => error < 1e-13))
    return { summary: 'Every run is exact but for rounding, so there is no order to see.' };
  const sound = converging(plan, measured);
  const fit = fitOf(plan, sound.slice(-FITTED));
  if (!fit) return { summary: 'Fewer than two runs have an error to compare.' };
  const order = orderOf(plan, fit.slope);
  const against = plan.against === 'exact' ? 'the exact solution' : 'the next finer run';
  const finding =
    plan.varied.refined === 'degree'
      ? `Each degree divides the error by ${figure(order, 2)}`
      : plan.varied.refined === 'tol'
        ? `The error falls like tol to the power ${order.toFixed(2)}`
        : `The observed order is ${order.toFixed(2)}`;
  const floor =
    sound.length < measured.length
      ? ` Past ${plan.varied.name} = ${figure(fit.to)} another error, or rounding, takes over, and the fit leaves those runs out.`
      : '';
  return { fit, summary: `${finding}, against ${against}.${floor}` };
}

/** Who is first to the smallest error that at least half of the methods reach. */
function raceFinding(rows: readonly StudyRow[]): string {
  const measured = rows.filter(isMeasured);
  const names = [...new Set(measured.map(({ series }) => series))];
  const bests = names.map((name) =>
    Math.min(...measured.filter(({ series }) => series === name).map(({ error }) => error)),
  );
  const median = bests.toSorted((a, b) => a - b).at(Math.floor(bests.length / 2));
  if (median === undefined) return 'No run has an error to compare yet.';
  const target = 10 ** Math.ceil(Math.log10(Math.max(median, 1e-14)));
  const reached = measured.filter(({ error }) => error <= target);
  const [fastest, leanest] = (['seconds', 'dofs'] as const).map((cost) =>
    reached.reduce((best, row) => ((row[cost] ?? 0) < (best[cost] ?? 0) ? row : best)),
  );
  return `To an error of ${figure(target)}, ${fastest.series} is the fastest (${figure(fastest.seconds ?? 0, 2)} s) and ${leanest.series} needs the fewest unknowns (${leanest.dofs}).`;
}

function findingOf(plan: StudyPlan, rows: readonly StudyRow[]): Pick<StudyTable, 'fit' | 'summary'> {
  if (plan.kind === 'convergence') return convergenceFinding(plan, rows);
  if (plan.kind === 'race') return { summary: raceFinding(rows) };
  const apart = rows.at(0)?.error;
  if (plan.kind === 'pin')
    return {
      summary:
        apart === undefined ? 'A run is missing.' : `At the end the two runs are ${figure(apart, 3)} apart in L2.`,
    };
  const doubtful = rows.filter(({ message }) => message).map(({ value }) => figure(value));
  const good = `${rows.length - doubtful.length} of ${plan.trials.length} runs ended without a fault or a miss of the tolerance.`;
  return {
    summary:
      doubtful.length > 0 ? `${good} Not at ${plan.varied.name} = ${listed(doubtful.slice(0, 8), 'and')}.` : good,
  };
}

/** `results` are by trial, and undefined for those that have not ended. */
export function tabulate(plan: StudyPlan, results: Results): StudyTable {
  const { trials, ...description } = plan;
  const plain = trials.flatMap(({ series, value, reference }, k): StudyRow[] => {
    const result = results[k];
    if (!result || reference || result.status === 'skipped') return [];
    const { solution: _, reports, ...figures } = result;
    const named = reports && Object.fromEntries(plan.reports.map((name, r) => [name, reports[r]]));
    return [{ series, value, ...figures, error: errorOf(plan, results, k), reports: named }];
  });
  const rows = plain.map((row, k) => {
    const above = plain[k - 1];
    const compares = plan.kind === 'convergence' && isMeasured(row) && isMeasured(above);
    return compares ? { ...row, order: orderOf(plan, slopeBetween(plan, above, row)) } : row;
  });
  const names = trials.map(({ series }) => series);
  rows.sort((a, b) => names.indexOf(a.series) - names.indexOf(b.series));
  const { fit, summary } = findingOf(plan, rows);
  const lost = results.find((result, k) => trials[k].reference && result && result.status !== 'ok');
  return {
    ...description,
    rows,
    fit,
    summary: lost ? `${summary} The finer run to compare with did not end. ${lost.message ?? ''}` : summary,
  };
}
