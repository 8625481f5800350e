import { useMemo, type ReactElement } from 'react';
import type { Axis } from '../../chart/axis.js';
import { usePalette, type Palette } from '../../chart/palette.js';
import { extentOf } from '../../chart/range.js';
import type { Series } from '../../chart/series.js';
import { formatNumber } from '../../format.js';
import { useTimeline } from '../../playback/hooks.js';
import { nearestIndex, type Recording, type StoredFrame } from '../../solver/recording.js';
import { timeAxis, timeCursor, useSettled, type ViewProps } from '../view.js';
import { SeriesChart } from './SeriesChart.js';

/** The largest L2 error of the unknowns that have an exact solution. */
const trueError = ({ errors }: StoredFrame): number => Math.max(...errors.map((norms) => norms?.l2 ?? 0));

/** Until the check is in, the estimate is that of the run alone, and its name says so. */
function errorSeries({ plan, frames, checked }: Recording, x: number[], palette: Palette): Series[] {
  const whole = plan.time && checked && checked.times.length > 1 ? checked : undefined;
  const against = whole ? [...whole.times] : x;
  const series: Series[] = [
    {
      name: whole || !plan.time ? 'estimate' : 'local estimate',
      colour: palette.series[0],
      x: against,
      y: whole ? [...whole.estimates] : frames.map(({ estimate }) => estimate),
    },
    {
      name: 'tolerance',
      colour: palette.ink,
      stroke: 'dash',
      x: against,
      y: whole ? [...whole.allowed] : frames.map(({ allowed }) => allowed),
    },
  ];
  if (!plan.unknowns.some(({ hasExact }) => hasExact)) return series;
  return series.toSpliced(1, 0, { name: 'true error', colour: palette.series[1], x, y: frames.map(trueError) });
}

export function ErrorHistory(props: ViewProps): ReactElement {
  const recording = useSettled(props.recording);
  const timeline = useTimeline(recording);
  const palette = usePalette();
  const x = useMemo(() => timeAxis(timeline), [timeline]);
  const series = useMemo(
    () =>
      errorSeries(
        recording,
        recording.frames.map(({ at }) => at),
        palette,
      ),
    [recording, palette],
  );
  const cursor = timeCursor(props.recording, 'x');
  const title = recording.plan.space.length > 0 ? 'L² error' : 'error';
  // The check is made at evenly spaced times, which on a logarithmic axis all lie at the far end.
  const first = timeline.log ? recording.checked?.times.find((t) => t > timeline.from) : undefined;
  const remark = first && first > 100 * timeline.from ? `checked from t = ${formatNumber(first)}` : undefined;
  return <SeriesChart label="Error against time" {...{ series, x, title, cursor, remark }} log />;
}

/** Error and estimate against the number of unknowns, a point for each refinement. */
export function Convergence({ recording }: ViewProps): ReactElement {
  const { frames } = recording;
  const palette = usePalette();
  const [series, x] = useMemo<[Series[], Axis]>(() => {
    const counts = recording.frames.map(({ dofs }) => dofs);
    const [fewest, most] = extentOf(counts);
    const air = most < 4 * fewest ? 2.5 : 1.25;
    return [
      errorSeries(recording, counts, palette),
      { title: 'unknowns', range: [fewest / air, most * air], log: true },
    ];
  }, [recording, palette]);
  return (
    <SeriesChart
      label="Error against unknowns"
      series={series}
      x={x}
      title="L² error"
      log
      marked
      cursor={{ along: 'x', place: (at) => frames[nearestIndex(frames, at)].dofs }}
    />
  );
}
