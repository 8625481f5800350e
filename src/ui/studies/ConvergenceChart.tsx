import { useMemo, type ReactElement } from 'react';
import type { StudyTable } from '../../run/study/types.js';
import { Chart, type Drawing } from '../chart/Chart.js';
import { usePalette } from '../chart/palette.js';
import { Legend, traceOf, useHiding, type Series } from '../chart/series.js';
import { formatNumber } from '../format.js';
import { useTypeScale } from '../shell/presenting.js';
import { errorTitle, logAxis, variedAxis } from './axes.js';
import type { StudyState } from './store.js';

const FIT = 'fitted line';

/** The fitted line at its two ends and in its middle, and its slope in words. */
function lineOf({ fit, varied: { log } }: StudyTable): { x: number[]; y: number[]; words: string } | undefined {
  if (!fit) return undefined;
  const { slope, intercept, from, to } = fit;
  const x = [from, log ? Math.sqrt(from * to) : (from + to) / 2, to];
  return {
    x,
    y: x.map((value) => Math.exp(intercept + slope * (log ? Math.log(value) : value))),
    words: log ? `slope ${slope.toFixed(2)}` : `÷ ${formatNumber(Math.exp(-slope), 2)} a degree`,
  };
}

/** The error against what is refined, with the fitted line and its slope. */
export function ConvergenceChart({ study: { plan, table } }: { study: StudyState }): ReactElement {
  const palette = usePalette();
  const scale = useTypeScale();
  const hiding = useHiding();
  const { hidden } = hiding;
  const [drawing, series] = useMemo<[Drawing, Series[]]>(() => {
    const rows = table?.rows ?? [];
    const x = rows.map(({ value }) => value);
    const line = table && lineOf(table);
    const [first, second, third] = palette.series;
    const all: Series[] = [
      {
        name: plan.against === 'next' ? 'difference' : 'error',
        colour: first,
        stroke: 'points',
        x,
        y: rows.map(({ error }) => error ?? NaN),
      },
    ];
    if (rows.some(({ estimate }) => estimate))
      all.push({ name: 'estimate', colour: third, stroke: 'dot', x, y: rows.map(({ estimate }) => estimate ?? NaN) });
    if (line) all.push({ name: FIT, colour: second, x: line.x, y: line.y });
    const visible = all.filter(({ name }) => !hidden.has(name));
    const traces = visible.toReversed().map((one) =>
      one.name === FIT && line
        ? traceOf(one, {
            mode: 'text+lines',
            text: ['', `  ${line.words}  `, ''],
            textposition: (table?.fit?.slope ?? 0) > 0 ? 'bottom right' : 'bottom left',
            textfont: { size: 17 * scale, color: palette.ink },
            cliponaxis: false,
          })
        : traceOf(one, { marker: { size: 9 } }),
    );
    const y = logAxis(
      errorTitle(plan),
      visible.flatMap((one) => one.y),
    );
    return [{ traces, x: variedAxis(plan), y }, all];
  }, [plan, table, hidden, palette, scale]);
  return (
    <Chart label="Convergence" drawing={drawing}>
      <Legend keys={series} hiding={hiding} />
    </Chart>
  );
}
