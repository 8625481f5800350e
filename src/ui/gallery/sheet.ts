import type { Field } from '../../field/field.js';
import type { Plan } from '../../run/events.js';
import { flatSheet } from '../views/grid/flat.js';
import { asGrid, componentField, endsOf, sliceOf } from '../views/grid/nodes.js';
import { polarSheet } from '../views/grid/polar.js';
import { between, type Sheet } from '../views/map/sheet.js';
import { planeSheet } from '../views/plane/sheet.js';

/** One component of a field in two variables, or the middle slice of one in three. */
export function sheetOf(field: Field, component: number, plan: Plan): Sheet {
  if (field.kind === 'plane') return planeSheet(field, component, plan);
  const grid = componentField(asGrid(field), component);
  const names = plan.space.map(({ name }) => name);
  const smooth = grid.breaks !== undefined;
  if (grid.axes.length === 3)
    return flatSheet(sliceOf(grid, 1, between(endsOf(grid.axes[1]), 0.5)), names.toSpliced(1, 1), smooth);
  return (grid.coordinates === 'polar' ? polarSheet : flatSheet)(grid, names, smooth);
}
