import { useMemo, type ReactElement } from 'react';
import { Chart, type Drawing } from '../../chart/Chart.js';
import { usePalette } from '../../chart/palette.js';
import { axisRange, extentOf } from '../../chart/range.js';
import { Legend, traceOf, useHiding, type Key } from '../../chart/series.js';
import { counted } from '../../format.js';
import { useFrame, useTimeline } from '../../playback/hooks.js';
import { timeAxis, timeCursor, useSettled, type ViewProps } from '../view.js';

/** The size and the order of the steps in time. */
export function Steps(props: ViewProps): ReactElement {
  const recording = useSettled(props.recording);
  const timeline = useTimeline(recording);
  const palette = usePalette();
  const hiding = useHiding();
  const { hidden } = hiding;
  const keys = useMemo<Key[]>(
    () => [
      { name: 'step size', colour: palette.series[0] },
      { name: 'order', colour: palette.series[1], stroke: 'dot' },
    ],
    [palette],
  );
  const drawing = useMemo<Drawing>(() => {
    const { steps } = recording;
    const x = steps.map(({ t }) => t);
    const sizes = steps.map(({ stepSize }) => stepSize);
    const orders = steps.map(({ order }) => order);
    const traces = [
      traceOf({ ...keys[0], x, y: sizes }, { line: { shape: 'vh', width: 1.5 } }),
      traceOf({ ...keys[1], x, y: orders }, { line: { shape: 'vh', width: 1.25 }, yaxis: 'y2' }),
    ];
    return {
      traces: traces.filter((_, i) => !hidden.has(keys[i].name)),
      x: timeAxis(timeline),
      y: { title: 'step size', range: axisRange(extentOf(sizes, true), true), log: true },
      right: { title: 'order', range: [0.5, Math.max(5, extentOf(orders)[1]) + 0.5], whole: true },
    };
  }, [recording, timeline, keys, hidden]);
  return (
    <Chart label="Step size and order against time" drawing={drawing} cursor={timeCursor(props.recording, 'x')}>
      <Legend keys={keys} hiding={hiding} />
    </Chart>
  );
}

/** The number of discrete unknowns. */
export function Size(props: ViewProps): ReactElement {
  const recording = useSettled(props.recording);
  const timeline = useTimeline(recording);
  const palette = usePalette();
  const { dofs } = useFrame(props.recording);
  const drawing = useMemo<Drawing>(() => {
    const { steps } = recording;
    const series = {
      name: 'unknowns',
      colour: palette.series[0],
      x: steps.map(({ t }) => t),
      y: steps.map((step) => step.dofs),
    };
    return {
      traces: [traceOf(series, { line: { shape: 'vh', width: 1.75 } })],
      x: timeAxis(timeline),
      y: { title: 'unknowns', range: [0, 1.1 * Math.max(1, extentOf(series.y)[1])], whole: true },
    };
  }, [recording, timeline, palette]);
  return (
    <Chart label="Unknowns against time" drawing={drawing} cursor={timeCursor(props.recording, 'x')}>
      <span className="muted readout">{counted(dofs, 'discrete unknown')} now</span>
    </Chart>
  );
}
