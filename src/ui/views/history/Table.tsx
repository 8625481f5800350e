import type { ReactElement } from 'react';
import type { Output } from '../../../run/result.js';
import { formatError, formatNumber } from '../../format.js';
import { scalarOf } from '../../solver/measures.js';
import { nearestIndex } from '../../solver/recording.js';
import { labelsOf } from '../plots/recording.js';
import { componentsOf } from '../unknowns.js';
import type { ViewProps } from '../view.js';

const MOST_ROWS = 500;

type Column = readonly [heading: string, cell: (output: Output) => string];

/** The numbers at the output times: those that the command line prints. */
export function Table({ recording }: ViewProps): ReactElement {
  const { plan, frames, outputs } = recording;
  if (!outputs?.length) return <p className="placeholder">The table is filled when the run has reached its end.</p>;

  const scalarAt = (t: number | null, index: number, of: 'field' | 'plotted' = 'field'): string => {
    const frame = frames[nearestIndex(frames, t ?? Infinity)];
    const field = frame[of];
    return field && frame.t === t ? formatNumber(scalarOf(field, index), 8) : '–';
  };
  const columns: Column[] = [
    ...(plan.time ? [['t', ({ t }) => formatNumber(t ?? NaN, 8)] satisfies Column] : []),
    ...componentsOf(plan, false).map(({ name, index }): Column => [name, ({ t }) => scalarAt(t, index)]),
    ...(plan.space.length > 0 ? [] : labelsOf(plan)).map((label, k): Column => [
      label,
      ({ t }) => scalarAt(t, k, 'plotted'),
    ]),
    ...plan.reports.map((name): Column => [
      name,
      ({ reports, figures }) => formatNumber({ ...figures, ...reports }[name] ?? NaN, 8),
    ]),
    ['estimate', ({ estimate }) => formatError(estimate)],
    ...plan.unknowns
      .filter(({ hasExact }) => hasExact)
      .map(({ name }): Column => [`error in ${name}`, ({ errors }) => formatError(errors?.[name]?.l2 ?? NaN)]),
    ['unknowns', ({ dofs }) => String(dofs)],
  ];
  // A steady problem has one output, which reads better as a column.
  const rows = plan.time
    ? outputs.slice(-MOST_ROWS).map((output) => columns.map(([, cell]) => cell(output)))
    : columns.map(([heading, cell]) => [heading, cell(outputs[0])]);
  const headings = plan.time ? columns.map(([heading]) => heading) : ['quantity', 'value'];

  return (
    <div className="table" role="group" aria-label="Results" tabIndex={0}>
      <table>
        {outputs.length > MOST_ROWS && (
          <caption>
            The last {MOST_ROWS} of {outputs.length} output times
          </caption>
        )}
        <thead>
          <tr>
            {headings.map((heading, i) => (
              <th key={i} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, i) => (
                <td key={i}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
