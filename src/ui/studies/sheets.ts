/** Sheets of the fields of different runs, whose meshes and methods may differ. */
import type { Field } from '../../field/field.js';
import type { Plan } from '../../run/events.js';
import type { Range } from '../chart/range.js';
import { componentField, extentOfValues } from '../views/grid/nodes.js';
import { sheetOf, useSlicing } from '../views/grid/slicing.js';
import type { Sheet } from '../views/map/sheet.js';
import { planeSheet } from '../views/plane/sheet.js';

/** The extent of a sheet is taken at this many points each way. */
const PROBES = 96;

export function sheetOfField(
  field: Field,
  component: number,
  plan: Plan,
  slicing = useSlicing.getInitialState(),
): Sheet {
  return field.kind === 'plane'
    ? planeSheet(field, component, plan)
    : sheetOf(componentField(field, component), plan, slicing);
}

/** p a + q b where both are defined, on the mesh of a. */
export function combined(p: number, a: Sheet, q: number, b: Sheet): Sheet {
  return {
    ...a,
    valueAt: (point) => p * a.valueAt(point) + q * b.valueAt(point),
    rasterise(viewport, out) {
      const other = new Float64Array(out.length);
      a.rasterise(viewport, out);
      b.rasterise(viewport, other);
      for (let i = 0; i < out.length; i++) out[i] = p * out[i] + q * other[i];
    },
  };
}

export function extentOfSheet(sheet: Sheet): Range {
  const values = new Float64Array(PROBES * PROBES);
  sheet.rasterise({ x: sheet.x.range, y: sheet.y.range, width: PROBES, height: PROBES }, values);
  return extentOfValues(values);
}
