import { useMemo, useState, type ReactElement } from 'react';
import { asLine } from '../../../field/field.js';
import { Chart, type Drawing, type Zoom } from '../../chart/Chart.js';
import { usePalette } from '../../chart/palette.js';
import { extentOf, type Range } from '../../chart/range.js';
import { traceOf } from '../../chart/series.js';
import { useTimeline } from '../../playback/hooks.js';
import { indexBefore, type StoredFrame } from '../../solver/recording.js';
import { timeAxis, timeCursor, useSettled, type ViewProps } from '../view.js';
import type { Curve } from './sample.js';
import { spaceAxis } from './space.js';

const MOST_ROWS = 120;
const MOST_POINTS_A_ROW = 120;

/** An upright stroke for each mesh point, for as long as it stays; `every` says how the points were thinned. */
function strokesOf(
  frames: readonly StoredFrame[],
  across: Range,
  along: Range,
  steady: boolean,
): Curve & { every: number } {
  const inTime = frames.slice(indexBefore(frames, along[0]), indexBefore(frames, along[1]) + 2);
  const skip = Math.ceil(inTime.length / MOST_ROWS);
  const rows = inTime
    .filter((_, i) => i % skip === 0 || i === inTime.length - 1)
    .map(({ at, field }) => ({ at, points: asLine(field).breaks.filter((x) => x >= across[0] && x <= across[1]) }));
  const every = Math.max(1, Math.ceil(Math.max(...rows.map(({ points }) => points.length)) / MOST_POINTS_A_ROW));
  const strokes: Curve = { x: [], y: [] };
  let growing = new Map<number, number>();
  rows.forEach(({ at, points }, row) => {
    const start = steady ? at - 0.4 : (at + (rows[row - 1]?.at ?? at)) / 2;
    const end = steady ? at + 0.4 : (at + (rows[row + 1]?.at ?? at)) / 2;
    const grown = new Map<number, number>();
    for (let i = 0; i < points.length; i += every) {
      let tip = steady ? undefined : growing.get(points[i]);
      if (tip === undefined) {
        strokes.x.push(points[i], points[i], NaN);
        tip = strokes.y.push(start, end, NaN) - 2;
      }
      strokes.y[tip] = end;
      grown.set(points[i], tip);
    }
    growing = grown;
  });
  return { ...strokes, every };
}

export function MeshMotion(props: ViewProps): ReactElement {
  const recording = useSettled(props.recording);
  const timeline = useTimeline(recording);
  const palette = usePalette();
  const [zoom, setZoom] = useState<Zoom>({});
  const [drawing, every] = useMemo<[Drawing, number]>(() => {
    const [x, y] = [spaceAxis(recording.plan), timeAxis(timeline)];
    const { every, ...strokes } = strokesOf(recording.frames, zoom.x ?? x.range, zoom.y ?? y.range, timeline.steady);
    const series = { name: 'mesh', colour: palette.series[0], ...strokes };
    return [
      { traces: [traceOf(series, { line: { width: 1.25 }, hovertemplate: '', hoverinfo: 'skip' })], x, y },
      every,
    ];
  }, [recording, timeline, zoom, palette]);
  const [fewest, most] = extentOf(recording.frames.map(({ field }) => asLine(field).breaks.length));
  return (
    <Chart
      label="Motion of the mesh"
      drawing={drawing}
      zooming={[zoom, setZoom]}
      cursor={timeCursor(props.recording, 'y')}
    >
      <span className="muted">
        {fewest === most ? most : `${fewest} to ${most}`} mesh points{every > 1 && `, one in ${every} drawn`}
      </span>
    </Chart>
  );
}
