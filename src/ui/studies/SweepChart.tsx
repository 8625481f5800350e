import { useMemo, type ReactElement } from 'react';
import { seriesColour, usePalette } from '../chart/palette.js';
import { useRun } from '../solver/store.js';
import { SeriesChart } from '../views/history/SeriesChart.js';
import { variedAxis } from './axes.js';
import type { StudyState } from './store.js';

/** The reports at the end time against the parameter, with a line at its slider's value. */
export function SweepChart({ study: { plan, table } }: { study: StudyState }): ReactElement {
  const palette = usePalette();
  const present = useRun(({ outline }) => outline?.sliders.find(({ name }) => name === plan.varied.name)?.value);
  const x = useMemo(() => variedAxis(plan), [plan]);
  const series = useMemo(() => {
    const rows = table?.rows.toSorted((a, b) => a.value - b.value) ?? [];
    return plan.reports.map((name, i) => ({
      name,
      colour: seriesColour(palette, i),
      x: rows.map(({ value }) => value),
      y: rows.map(({ reports }) => reports?.[name] ?? NaN),
    }));
  }, [plan, table, palette]);
  return (
    <SeriesChart
      label="Sweep"
      series={series}
      x={x}
      title={series.length === 1 ? series[0].name : ''}
      marked
      magnifying
      cursor={{ along: 'x', place: () => present ?? NaN }}
    />
  );
}
