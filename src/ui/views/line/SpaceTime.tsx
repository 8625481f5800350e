import { useMemo, useState, type ReactElement } from 'react';
import type { Axis } from '../../chart/axis.js';
import { Chart, type Drawing, type Zoom } from '../../chart/Chart.js';
import { axisRange, type Range } from '../../chart/range.js';
import { Scene, type Model } from '../../chart/Scene.js';
import { useTimeline } from '../../playback/hooks.js';
import { reached, type Recording } from '../../solver/recording.js';
import { stopsOf, useColourScale, type ColourScale } from '../map/colours.js';
import { UnknownChoice } from '../map/FieldMap.js';
import { useUnknown } from '../map/store.js';
import { isPlotted } from '../plots/recording.js';
import { timeCursor, useSettled, type ViewProps } from '../view.js';
import { evenly, runExtent, sampleSpaceTime } from './sample.js';
import { spaceAxis } from './space.js';

interface Picture {
  readonly name: string;
  readonly grid: { x: number[]; y: number[]; z: number[][] };
  readonly x: Axis;
  /** Time, or its logarithm: Plotly smooths an image only on linear axes. */
  readonly y: Axis;
  readonly log: boolean;
  readonly scale: ColourScale;
}

const WHOLE: Zoom = {};

const overlap = (a: Range, b: Range = a): Range => [Math.max(a[0], b[0]), Math.min(a[1], b[1])];

/** One unknown on an even grid over the zoomed part of space and time, and the control that picks the unknown. */
function usePicture(latest: Recording, size: number, zoom: Zoom): [Picture, ReactElement] {
  const settled = useSettled(latest);
  const recording = isPlotted(settled) === isPlotted(latest) ? settled : latest;
  const component = useUnknown(recording.plan);
  const { name, index } = component;
  const extent = useMemo(() => runExtent(recording.frames, [index]), [recording, index]);
  const scale = useColourScale(extent, false, component);
  const timeline = useTimeline(recording);

  const picture = useMemo(() => {
    const { plan, frames } = recording;
    const { from, to, log } = timeline;
    const scaled = log ? Math.log10 : Number;
    const x = spaceAxis(plan);
    const y: Axis = { title: log ? 'log₁₀ t' : 't', range: [scaled(from), scaled(to)] };
    const [across, along] = [overlap(x.range, zoom.x), overlap([scaled(from), scaled(reached(recording))], zoom.y)];
    const filled = across[0] < across[1] && along[0] < along[1];
    const [places, rows] = filled ? [evenly(across, Math.round(1.5 * size)), evenly(along, size)] : [[], []];
    const z = sampleSpaceTime(frames, index, places, log ? rows.map((row) => 10 ** row) : rows);
    return { name, grid: { x: places, y: rows, z }, x, y, log, scale };
  }, [recording, timeline, name, index, size, zoom, scale]);

  const control = (
    <UnknownChoice plan={latest.plan} label="Colour shows">
      <span className="muted">Colour shows {name}</span>
    </UnknownChoice>
  );
  return [picture, control];
}

export function HeatMap(props: ViewProps): ReactElement {
  const [zoom, setZoom] = useState(WHOLE);
  const [picture, control] = usePicture(props.recording, 240, zoom);
  const drawing = useMemo<Drawing>(() => {
    const { grid, x, y, scale } = picture;
    const colorbar = {
      thickness: 10,
      outlinewidth: 0,
      xpad: 4,
      ypad: 0,
      exponentformat: 'e',
      tickfont: { size: 12 },
    } as const;
    const hovertemplate = '%{z:.5~g} at (%{x:.4~g}, %{y:.4~g})<extra></extra>';
    const colours = { colorscale: stopsOf(scale), zmin: scale.range[0], zmax: scale.range[1], colorbar };
    return {
      traces: [{ type: 'heatmap', ...grid, ...colours, zsmooth: 'fast', hovertemplate }],
      x,
      y,
      colourBar: true,
    };
  }, [picture]);
  const { place } = timeCursor(props.recording, 'y');
  return (
    <Chart
      label="Heat map over space and time"
      drawing={drawing}
      zooming={[zoom, setZoom]}
      cursor={{ along: 'y', place: picture.log ? (at) => Math.log10(place(at)) : place }}
    >
      {control}
    </Chart>
  );
}

export function Surface(props: ViewProps): ReactElement {
  const [picture, control] = usePicture(props.recording, 90, WHOLE);
  const model = useMemo<Model>(() => {
    const { name, grid, x, y, scale } = picture;
    const colours = { colorscale: stopsOf(scale), cmin: scale.range[0], cmax: scale.range[1], showscale: false };
    return {
      traces: grid.z.length > 0 ? [{ type: 'surface', ...grid, ...colours, hoverinfo: 'x+y+z' }] : [],
      axes: [x, y, { title: name, range: axisRange(scale.range) }],
      sides: [1.2, 1.2, 0.6],
      eye: [1.2, -1.65, 0.75],
      dip: 0.3,
    };
  }, [picture]);
  return (
    <Scene label="Surface over space and time" model={model}>
      {control}
    </Scene>
  );
}
