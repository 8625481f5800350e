import { useMemo, useState, type ReactElement } from 'react';
import { Chart, type Drawing } from '../../chart/Chart.js';
import { curveColour, usePalette } from '../../chart/palette.js';
import { extentOf, useSteadyRange } from '../../chart/range.js';
import { traceOf, type Series } from '../../chart/series.js';
import { formatNumber } from '../../format.js';
import { useFrame, useTimeline } from '../../playback/hooks.js';
import { scalarOf } from '../../solver/measures.js';
import { pinnedIndex, pinnedName, usePinnedRun } from '../../studies/store.js';
import { componentsOf, UnknownSelect } from '../unknowns.js';
import { timeAxis, timeCursor, type ViewProps } from '../view.js';
import { SeriesChart } from './SeriesChart.js';

/** The unknowns that depend on time alone. */
export function TimeSeries({ recording, label = 'Time series' }: ViewProps & { label?: string }): ReactElement {
  const timeline = useTimeline(recording);
  const palette = usePalette();
  const frame = useFrame(recording);
  const components = useMemo(() => componentsOf(recording.plan, false), [recording.plan]);
  const x = useMemo(() => timeAxis(timeline), [timeline]);
  const pinned = usePinnedRun(recording);
  const series = useMemo<Series[]>(() => {
    const { frames } = recording;
    const times = frames.map(({ at }) => at);
    const computed = components.map(({ name, index, range, colour }) => ({
      name,
      range,
      colour: curveColour(palette, { index, colour }),
      x: times,
      y: frames.map(({ field }) => scalarOf(field, index)),
    }));
    const exact = components
      .filter(({ hasExact }) => hasExact)
      .map(({ name, index }) => ({
        name: `exact ${name}`,
        colour: palette.ink,
        stroke: 'dash' as const,
        x: times,
        y: frames.map((other) => (other.exact ? scalarOf(other.exact, index) : NaN)),
      }));
    const earlier = computed.flatMap(({ name, colour, range }): Series[] => {
      const index = pinned && pinnedIndex(pinned, name);
      if (!pinned || index === undefined) return [];
      const [at, y] = [
        pinned.frames.map((other) => other.at),
        pinned.frames.map(({ field }) => scalarOf(field, index)),
      ];
      return [{ name: pinnedName(name), partner: name, colour, range, stroke: 'dash', x: at, y }];
    });
    return [...computed, ...exact, ...earlier];
  }, [recording, components, palette, pinned]);
  return (
    <SeriesChart
      label={label}
      magnifying
      series={series}
      x={x}
      title={components.length <= 4 ? components.map(({ name }) => name).join(', ') : ''}
      cursor={timeCursor(recording, 'x')}
      values={components.map(({ index }) => formatNumber(scalarOf(frame.field, index), 5))}
    />
  );
}

export function PhasePlane({ recording }: ViewProps): ReactElement {
  const { plan, frames } = recording;
  const palette = usePalette();
  const frame = useFrame(recording);
  const [acrossName, setAcrossName] = useState<string>();
  const [upName, setUpName] = useState<string>();
  const all = useMemo(() => componentsOf(plan, false), [plan]);
  const across = all.find(({ name }) => name === acrossName) ?? all[0];
  const up = all.find(({ name }) => name === upName) ?? all[1];
  const [x, y] = useMemo(
    () => [across, up].map(({ index }) => frames.map(({ field }) => scalarOf(field, index))),
    [frames, across, up],
  );
  const pinned = usePinnedRun(recording);
  const earlier = useMemo(() => {
    const indices = [across, up].flatMap(({ name }) => (pinned && pinnedIndex(pinned, name)) ?? []);
    if (!pinned || indices.length < 2) return undefined;
    const [first, second] = indices.map((index) => pinned.frames.map(({ field }) => scalarOf(field, index)));
    return { x: first, y: second };
  }, [pinned, across, up]);
  const [left, right] = useSteadyRange(extentOf([...x, ...(earlier?.x ?? [])]));
  const [bottom, top] = useSteadyRange(extentOf([...y, ...(earlier?.y ?? [])]));
  const drawing = useMemo<Drawing>(() => {
    const now = { x: [scalarOf(frame.field, across.index)], y: [scalarOf(frame.field, up.index)] };
    return {
      traces: [
        ...(earlier ? [traceOf({ name: pinnedName(up.name), colour: palette.muted, stroke: 'dash', ...earlier })] : []),
        traceOf({ name: up.name, colour: palette.series[0], x, y }, { line: { width: 1.75 } }),
        traceOf({ name: up.name, colour: palette.series[1], ...now }, { marker: { size: 11 } }),
      ],
      x: { title: across.name, range: [left, right] },
      y: { title: up.name, range: [bottom, top] },
    };
  }, [frame, across, up, x, y, left, right, bottom, top, palette, earlier]);
  return (
    <Chart label="Phase plane" drawing={drawing}>
      <UnknownSelect label="Across" among={all} value={across} onChange={setAcrossName} />
      <UnknownSelect label="Up" among={all} value={up} onChange={setUpName} />
    </Chart>
  );
}
