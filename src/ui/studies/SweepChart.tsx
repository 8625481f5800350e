import { useMemo, useState, type FormEvent, type ReactElement } from 'react';
import { addReport } from '../../language/edit-requests.js';
import type { Plan } from '../../run/events.js';
import { seriesColour, usePalette } from '../chart/palette.js';
import { edit } from '../document/store.js';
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

/** A sweep of a text that reports nothing has nothing to draw. */
export function ReportOffer({ plan: { unknowns } }: { plan: Plan }): ReactElement {
  const names = useRun(({ outline }) => outline?.names);
  const [{ name, varies }] = unknowns;
  let own = varies ? 'peak' : 'final';
  while (names?.some((other) => other.name === own)) own += '1';
  const [definition, setDefinition] = useState(`${own} = ${varies ? `maximum(${name})` : name}`);

  function add(event: FormEvent): void {
    event.preventDefault();
    edit((text) => addReport(text, definition), 'command');
  }

  return (
    <form className="report-offer" onSubmit={add}>
      <p className="muted">A sweep draws the text’s reports, and this text has none.</p>
      <label>
        <code>report</code>
        <input
          className="formula"
          required
          spellCheck={false}
          autoCapitalize="off"
          value={definition}
          onChange={({ target }) => setDefinition(target.value)}
        />
      </label>
      <button className="primary">Add this report</button>
    </form>
  );
}
