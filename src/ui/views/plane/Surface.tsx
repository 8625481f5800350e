import { useMemo, type ReactElement } from 'react';
import { Scene } from '../../chart/Scene.js';
import { FitToggle, UnknownChoice } from '../map/FieldMap.js';
import { coloursOf, heightModel, legendOf } from '../map/relief.js';
import type { ViewProps } from '../view.js';
import { planeSheet, trianglesOf } from './sheet.js';
import { useShown } from './store.js';

/** Cells share no points, so any shading by slope would show their seams. */
const EVEN_LIGHT = { ambient: 0.9, diffuse: 0.25, specular: 0 };

/** The field as a height over its own cells. */
export function Surface({ recording }: ViewProps): ReactElement {
  const { plan } = recording;
  const { name, index, field, scale } = useShown(recording);
  const model = useMemo(() => {
    const { points, values, triangles } = trianglesOf(field);
    const [x, y] = [0, 1].map((axis) => points.filter((_, at) => at % 2 === axis));
    const [i, j, k] = [0, 1, 2].map((corner) => triangles.filter((_, at) => at % 3 === corner));
    const look = { intensity: values[index], lighting: EVEN_LIGHT, ...coloursOf(scale) };
    const trace = { type: 'mesh3d', x, y, z: values[index], i, j, k, ...look } as const;
    return heightModel(trace, planeSheet(field, index, plan), name, scale);
  }, [plan, name, index, field, scale]);
  return (
    <Scene label="Surface" model={model} legend={legendOf(scale)}>
      <UnknownChoice plan={plan} />
      <span className="spacer" />
      <FitToggle />
    </Scene>
  );
}
