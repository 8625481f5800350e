import type { Recording } from '../solver/recording.js';
import { Convergence, ErrorHistory } from './history/Errors.js';
import { PhasePlane, Reports, TimeSeries } from './history/Quantities.js';
import { Size, Steps } from './history/Steps.js';
import { Table } from './history/Table.js';
import { lineViews } from './line/index.js';
import { componentsOf } from './unknowns.js';
import type { FieldViews, View } from './view.js';

export interface Arrangement extends FieldViews {
  /** How the run went, and the numbers that it gave. */
  readonly record: readonly View[];
}

const viewIf = (wanted: unknown, name: string, Component: View['Component']): View[] =>
  wanted ? [{ name, Component }] : [];

/** Which views a recording gets, and in which of the three cards. */
export function arrange({ plan, frames }: Recording): Arrangement {
  const { time, reports } = plan;
  const field = frames[0].field.kind === 'line' ? lineViews(plan) : { main: [], more: [] };
  const hasField = field.main.length > 0;
  const scalars = time ? componentsOf(plan, false).length : 0;
  const series = viewIf(scalars > 0, 'Time series', TimeSeries);
  const phase = viewIf(scalars > 1, 'Phase plane', PhasePlane);
  const table = viewIf(true, 'Table', Table);
  if (!hasField && !time) return { main: table, more: [], record: [] };
  return {
    main: hasField ? [...field.main, ...series, ...phase] : series,
    more: hasField ? field.more : phase,
    record: [
      ...viewIf(true, 'Error', time ? ErrorHistory : Convergence),
      ...viewIf(reports.length > 0, 'Reports', Reports),
      ...viewIf(time, 'Steps', Steps),
      ...viewIf(time && hasField, 'Unknowns', Size),
      ...table,
    ],
  };
}
