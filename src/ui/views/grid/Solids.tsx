import type { Data } from 'plotly.js';
import { useMemo, useState, type ReactElement } from 'react';
import type { GridField } from '../../../field/field.js';
import type { Plan } from '../../../run/events.js';
import { Scene, type Model } from '../../chart/Scene.js';
import { formatNumber } from '../../format.js';
import { colourOf } from '../map/colours.js';
import { FitToggle, UnknownChoice } from '../map/FieldMap.js';
import { coloursOf, heightModel, hoverOf, legendOf } from '../map/relief.js';
import { between, isToScale } from '../map/sheet.js';
import type { ViewProps } from '../view.js';
import { isosurface } from './isosurface.js';
import { endsOf, resampled, sliceOf } from './nodes.js';
import { fromPolar } from './polar.js';
import { useShown } from './shown.js';
import { BarSlider, sheetOf, SliceSlider, useSlicing } from './slicing.js';

/** The most intervals a variable that are drawn. */
const [SURFACE_DETAIL, SLICE_DETAIL, SOLID_DETAIL] = [128, 64, 40];
const LIGHT = { ambient: 0.75, diffuse: 0.55, specular: 0.1 };

/** Something of each node of a field in two variables, in rows. */
const table = ({ axes: [first, second], values }: GridField, of: (a: number, b: number, value: number) => number) =>
  Array.from(second, (b, j) => Array.from(first, (a, i) => of(a, b, values[j * first.length + i])));

/** A field in two variables as a height. */
export function Surface({ recording }: ViewProps): ReactElement {
  const { plan } = recording;
  const { name, field, scale } = useShown(recording);
  const model = useMemo<Model>(() => {
    const sheet = sheetOf(field, plan, useSlicing.getState());
    const coarse = resampled(field, SURFACE_DETAIL);
    const place = field.coordinates === 'polar' ? fromPolar : (a: number, b: number) => [a, b];
    const points = {
      x: table(coarse, (a, b) => place(a, b)[0]),
      y: table(coarse, (a, b) => place(a, b)[1]),
      z: table(coarse, (_a, _b, value) => value),
    };
    return heightModel({ type: 'surface', ...points, ...coloursOf(scale) }, sheet, name, scale);
  }, [plan, name, field, scale]);
  return (
    <Scene label="Surface" model={model} legend={legendOf(scale)}>
      <UnknownChoice plan={plan} />
      <span className="spacer" />
      <FitToggle />
    </Scene>
  );
}

/** The box in its true shape, unless that is extreme. */
function boxModel({ space }: Plan, traces: Data[]): Model {
  const lengths = space.map(({ from, to }) => to - from);
  const toScale = isToScale({ x: [0, Math.max(...lengths)], y: [0, Math.min(...lengths)] });
  const sides = lengths.map((length) => (toScale ? (Math.sqrt(3) * length) / Math.hypot(...lengths) : 1));
  const [x, y, z] = space.map(({ name, from, to }) => ({ title: name, range: [from, to] as const }));
  return { traces, axes: [x, y, z], sides: [sides[0], sides[1], sides[2]], eye: [1.45, -1.95, 1.15], dip: 0.12 };
}

/** A slice across each of the three variables. */
export function Slices({ recording }: ViewProps): ReactElement {
  const { plan } = recording;
  const { field, scale } = useShown(recording);
  const shares = useSlicing((state) => state.shares);
  const model = useMemo(() => {
    const traces = shares.map((share, axis): Data => {
      const at = between(endsOf(field.axes[axis]), share);
      const slice = resampled(sliceOf(field, axis, at), SLICE_DETAIL);
      const [x, y, z] = [0, 1, 2].map((k) => table(slice, (a, b) => [a, b].toSpliced(axis, 0, at)[k]));
      const look = { surfacecolor: table(slice, (_a, _b, value) => value), lighting: { ambient: 1, diffuse: 0 } };
      return { type: 'surface', x, y, z, ...look, ...coloursOf(scale), hoverinfo: 'skip' };
    });
    return boxModel(plan, traces);
  }, [plan, field, scale, shares]);
  return (
    <Scene label="Slices" model={model} legend={legendOf(scale)}>
      {shares.map((_, axis) => (
        <SliceSlider key={axis} plan={plan} axis={axis} />
      ))}
      <UnknownChoice plan={plan} />
      <FitToggle />
    </Scene>
  );
}

export function Isosurface({ recording }: ViewProps): ReactElement {
  const { plan } = recording;
  const { name, field, extent, scale } = useShown(recording);
  const [chosen, setChosen] = useState<number>();
  // The level zero of a field with both signs tends to be the box itself.
  const share = chosen ?? (scale.diverging ? 0.7 : 0.4);
  const level = between(scale.range, share);
  const model = useMemo(() => {
    // A face that is held at the level would show its rounding errors as patches.
    const hair = 1e-7 * (scale.range[1] - scale.range[0]);
    const found = isosurface(
      resampled(field, SOLID_DETAIL),
      level + (level < between(scale.range, 0.5) ? hair : -hair),
    );
    // With no triangle at all, Plotly would drop the box too.
    const [x, y, z] = field.axes.map(([first]) => [first, first, first]);
    const { i, j, k, ...points } = found.i.length > 0 ? found : { x, y, z, i: [0], j: [1], k: [2] };
    const corners = { i: Uint32Array.from(i), j: Uint32Array.from(j), k: Uint32Array.from(k) };
    const look = { color: colourOf(scale, level), lighting: LIGHT, lightposition: { x: -1e3, y: 2e3, z: 3e3 } };
    const hovertemplate = hoverOf(plan.space.map((axis) => axis.name));
    return boxModel(plan, [{ type: 'mesh3d', ...points, ...corners, ...look, hovertemplate }]);
  }, [plan, field, scale, level]);
  return (
    <Scene label="Isosurface" model={model} legend={legendOf(scale)}>
      <UnknownChoice plan={plan} />
      <BarSlider label="Level" readout={`${name} = ${formatNumber(level)}`} share={share} onChange={setChosen} />
      {!(level > extent[0] && level <= extent[1]) && <span className="muted">not crossed in this frame</span>}
      <span className="spacer" />
      <FitToggle />
    </Scene>
  );
}
