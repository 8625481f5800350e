import type { Recording } from '../../solver/recording.js';
import { Residuals } from '../history/Residuals.js';
import { aspectOf, WIDE } from '../map/sheet.js';
import { ofChosen, viewIf, type FieldViews } from '../view.js';
import { Contours, ErrorMap, HeatMap, Profile } from './Maps.js';
import { asGrid, endsOf } from './nodes.js';
import { polarBounds } from './polar.js';
import { Isosurface, Slices, Surface } from './Solids.js';

/** Someone who picks the solver wants to watch it first. */
const NAMES_SOLVER = /^[ \t]*solver[ \t]+\w/im;

export function gridViews({ text, plan, frames }: Recording): FieldViews {
  const field = asGrid(frames[0].field);
  const solid = field.axes.length === 3;
  const [x, y] = field.axes.map(endsOf);
  const bounds = field.coordinates === 'polar' ? polarBounds(field) : { x, y };
  const hasExact = plan.unknowns.some((unknown) => unknown.varies && unknown.hasExact);
  const profile = ofChosen(viewIf(true, 'Profile', Profile));
  const residuals = viewIf(
    frames.some((frame) => frame.residuals?.length),
    'Residuals',
    Residuals,
  );
  return {
    main: [
      ...ofChosen([
        { name: 'Heat map', Component: HeatMap },
        { name: 'Contours', Component: Contours },
        ...viewIf(!solid, 'Surface', Surface),
        ...viewIf(solid, 'Slices', Slices),
        ...viewIf(solid, 'Isosurface', Isosurface),
      ]),
      ...viewIf(hasExact, 'Error field', ErrorMap),
    ],
    more: NAMES_SOLVER.test(text) ? [...residuals, ...profile] : [...profile, ...residuals],
    upright: solid || aspectOf(bounds) < WIDE,
  };
}
