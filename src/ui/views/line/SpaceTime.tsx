import { useMemo, useState, type ReactElement } from 'react';
import type { Axis } from '../../chart/axis.js';
import { Chart, FONT, type Drawing, type Zoom } from '../../chart/Chart.js';
import { usePalette } from '../../chart/palette.js';
import { axisRange, type Range } from '../../chart/range.js';
import { usePlot, type Figure, type Library } from '../../chart/usePlot.js';
import { escapeHtml } from '../../format.js';
import { useTimeline } from '../../playback/hooks.js';
import { reached, type Recording } from '../../solver/recording.js';
import { componentsOf, UnknownSelect } from '../unknowns.js';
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
  readonly values: Range;
}

const WHOLE: Zoom = {};

const overlap = (a: Range, b: Range = a): Range => [Math.max(a[0], b[0]), Math.min(a[1], b[1])];

/** One unknown on an even grid over the zoomed part of space and time, and the control that picks the unknown. */
function usePicture(recording: Recording, size: number, zoom: Zoom): [Picture, ReactElement] {
  const [chosen, setChosen] = useState<string>();
  const all = componentsOf(recording.plan, true);
  const component = all.find((other) => other.name === chosen) ?? all[0];
  const { name, index } = component;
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
    const extent = runExtent(frames, [index]);
    const values = extent[0] < extent[1] ? extent : axisRange(extent);
    return { name, grid: { x: places, y: rows, z }, x, y, log, values };
  }, [recording, timeline, name, index, size, zoom]);

  const control =
    all.length > 1 ? (
      <UnknownSelect label="Colour shows" among={all} value={component} onChange={setChosen} />
    ) : (
      <span className="muted">Colour shows {name}</span>
    );
  return [picture, control];
}

export function HeatMap(props: ViewProps): ReactElement {
  const recording = useSettled(props.recording);
  const [zoom, setZoom] = useState(WHOLE);
  const [picture, control] = usePicture(recording, 240, zoom);
  const drawing = useMemo<Drawing>(() => {
    const { grid, x, y, values } = picture;
    const colorbar = {
      thickness: 10,
      outlinewidth: 0,
      xpad: 4,
      ypad: 0,
      exponentformat: 'e',
      tickfont: { size: 12 },
    } as const;
    const hovertemplate = '%{z:.5~g} at (%{x:.4~g}, %{y:.4~g})<extra></extra>';
    const colours = { colorscale: 'Viridis', zmin: values[0], zmax: values[1], colorbar };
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

const loadSurface = (): Library => import('../../chart/surface.js');

export function Surface(props: ViewProps): ReactElement {
  const [picture, control] = usePicture(useSettled(props.recording), 90, WHOLE);
  const palette = usePalette();
  const figure = useMemo<Figure>(() => {
    const { name, grid, x, y, values } = picture;
    const axis = ({ title, range }: Axis): object => ({
      title: { text: escapeHtml(title) },
      range: [...range],
      gridcolor: palette.rule,
      zeroline: false,
      showspikes: false,
      nticks: 5,
      exponentformat: 'e',
    });
    const colours = { colorscale: 'Viridis', cmin: values[0], cmax: values[1], showscale: false };
    return {
      data: grid.z.length > 0 ? [{ type: 'surface', ...grid, ...colours, hoverinfo: 'x+y+z' }] : [],
      layout: {
        margin: { l: 0, r: 0, t: 0, b: 0 },
        font: { family: FONT, size: 11, color: palette.muted },
        paper_bgcolor: 'transparent',
        // Keeps the user's camera from one drawing to the next.
        uirevision: 'kept',
        scene: {
          xaxis: axis(x),
          yaxis: axis(y),
          zaxis: axis({ title: name, range: axisRange(values) }),
          aspectratio: { x: 1.2, y: 1.2, z: 0.6 },
          camera: { eye: { x: 1.2, y: -1.65, z: 0.75 }, center: { x: 0, y: 0, z: -0.3 } },
        },
      },
    };
  }, [picture, palette]);
  const [library] = useState(loadSurface);
  const element = usePlot(library, figure);
  return (
    <div className="chart">
      <div className="chart-bar">{control}</div>
      <div className="chart-area">
        <div ref={element} className="plot" role="img" aria-label="Surface over space and time" />
      </div>
    </div>
  );
}
