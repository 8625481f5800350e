import type { Field } from '../../field/field.js';
import type { Recording } from '../solver/recording.js';
import { isAlike, PINNED_VIEW } from '../studies/store.js';
import { PinnedMaps } from '../studies/views.js';
import { gridViews } from './grid/index.js';
import { Convergence, ErrorHistory } from './history/Errors.js';
import { PhasePlane, TimeSeries } from './history/Quantities.js';
import { Reports } from './history/Reports.js';
import { Size, Steps } from './history/Steps.js';
import { Table } from './history/Table.js';
import { lineViews } from './line/index.js';
import { planeViews } from './plane/index.js';
import { plotViews } from './plots/index.js';
import { componentsOf } from './unknowns.js';
import { ofChosen, viewIf, type FieldViews, type View } from './view.js';

const FIELD_VIEWS: Record<Field['kind'], (recording: Recording) => FieldViews> = {
  line: lineViews,
  grid: gridViews,
  plane: planeViews,
};

export interface Arrangement extends FieldViews {
  /** How the run went, and the numbers that it gave. */
  readonly record: readonly View[];
}

/** Which views a recording gets, and in which of the three cards. */
export function arrange(recording: Recording, pinned?: Recording): Arrangement {
  const { plan, frames } = recording;
  const { time, reports } = plan;
  const field = FIELD_VIEWS[frames[0].field.kind](recording);
  const hasField = field.main.length > 0;
  const scalars = time ? componentsOf(plan, false).length : 0;
  const series = viewIf(scalars > 0, 'Time series', TimeSeries);
  const phase = viewIf(scalars > 1, 'Phase plane', PhasePlane);
  const table = viewIf(true, 'Table', Table);
  const comparable = plan.space.length > 1 && pinned && isAlike(plan, pinned.plan);
  if (!hasField && !time) return { main: table, more: [], record: [] };
  return {
    main: hasField
      ? [...field.main, ...ofChosen(viewIf(comparable, PINNED_VIEW, PinnedMaps)), ...series, ...phase]
      : series,
    more: [...plotViews(recording), ...(hasField ? field.more : phase)],
    upright: field.upright,
    record: [
      ...viewIf(true, 'Error', time ? ErrorHistory : Convergence),
      ...viewIf(reports.length > 0, 'Reports', Reports),
      ...viewIf(time, 'Steps', Steps),
      ...viewIf(time && hasField, 'Unknowns', Size),
      ...table,
    ],
  };
}
