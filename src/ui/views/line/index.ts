import type { Recording } from '../../solver/recording.js';
import type { FieldViews, View } from '../view.js';
import { Elements } from './Elements.js';
import { MeshMotion } from './MeshMotion.js';
import { Solution } from './Solution.js';
import { HeatMap, Surface } from './SpaceTime.js';

const SOLUTION: View = { name: 'Solution', Component: Solution };
const HEAT_MAP: View = { name: 'Space–time', Component: HeatMap, ofChosen: true };
const SURFACE: View = { name: 'Surface', Component: Surface, ofChosen: true };
const MESH: View = { name: 'Mesh', Component: MeshMotion };
const ELEMENTS: View = { name: 'Elements', Component: Elements };

export function lineViews({ plan: { time, unknowns } }: Recording): FieldViews {
  if (!unknowns.some(({ varies }) => varies)) return { main: [], more: [] };
  return { main: [SOLUTION], more: time ? [HEAT_MAP, SURFACE, MESH, ELEMENTS] : [ELEMENTS, MESH] };
}
