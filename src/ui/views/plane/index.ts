import type { Recording } from '../../solver/recording.js';
import { aspectOf, WIDE } from '../map/sheet.js';
import { viewIf, type FieldViews } from '../view.js';
import { Contours, ErrorMap, HeatMap, Profile } from './Maps.js';
import { MeshMap } from './MeshMap.js';
import { Surface } from './Surface.js';

export function planeViews({ plan }: Recording): FieldViews {
  const [x, y] = plan.space.map(({ from, to }) => [from, to] as const);
  const hasExact = plan.unknowns.some((unknown) => unknown.varies && unknown.hasExact);
  return {
    main: [
      { name: 'Heat map', Component: HeatMap, ofChosen: true },
      { name: 'Contours', Component: Contours, ofChosen: true },
      { name: 'Surface', Component: Surface, ofChosen: true },
      ...viewIf(hasExact, 'Error field', ErrorMap),
    ],
    more: [
      { name: 'Mesh', Component: MeshMap },
      { name: 'Profile', Component: Profile, ofChosen: true },
    ],
    upright: aspectOf({ x, y }) < WIDE,
  };
}
