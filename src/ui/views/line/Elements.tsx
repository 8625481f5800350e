import { useMemo, type ReactElement } from 'react';
import { asLine } from '../../../field/field.js';
import { Chart, type Drawing } from '../../chart/Chart.js';
import { usePalette } from '../../chart/palette.js';
import { extentOf, useSteadyRange } from '../../chart/range.js';
import { Legend, traceOf, useHiding, type Key } from '../../chart/series.js';
import { useFrame } from '../../playback/hooks.js';
import { useSettled, type ViewProps } from '../view.js';
import { spaceAxis } from './space.js';

/** Indicators this far below the largest are of no interest, and are drawn on the floor. */
const DEPTH = 1e-5;

/** Each element's error indicator and degree along the mesh. */
export function Elements({ recording }: ViewProps): ReactElement {
  const { plan, frames } = useSettled(recording);
  const frame = useFrame(recording);
  const palette = usePalette();
  const hiding = useHiding();
  const { hidden } = hiding;
  const keys = useMemo<Key[]>(
    () => [
      { name: 'indicator', colour: palette.series[0] },
      { name: 'degree', colour: palette.series[1], stroke: 'dot' },
    ],
    [palette],
  );
  const [peaks, highestDegree] = useMemo(() => {
    const largest = frames.map(({ indicators }) => extentOf(indicators, true)[1]);
    const [least, most] = extentOf(largest, true);
    const floor = plan.time ? most * DEPTH : least * DEPTH ** 0.5;
    return [[floor, most] as const, Math.max(...frames.map(({ field }) => asLine(field).degree))];
  }, [frames, plan]);
  const [low, high] = useSteadyRange(peaks, true);

  const drawing = useMemo<Drawing>(() => {
    const x = Array.from(asLine(frame.field).breaks);
    // A staircase needs a last value to end on.
    const stairs = (values: ArrayLike<number>): number[] => [...Array.from(values), values[values.length - 1]];
    const indicators = stairs(frame.indicators).map((value) => Math.max(value, low));
    const traces = [
      traceOf(
        { ...keys[0], x, y: indicators },
        { line: { shape: 'hv', width: 1.5 }, fill: 'tozeroy', fillcolor: `${keys[0].colour}30` },
      ),
      traceOf({ ...keys[1], x, y: stairs(frame.degrees) }, { line: { shape: 'hv', width: 2 }, yaxis: 'y2' }),
    ];
    return {
      traces: traces.filter((_, i) => !hidden.has(keys[i].name)),
      x: spaceAxis(plan),
      y: { title: 'indicator / tol', range: [low, high], log: true },
      right: { title: 'degree', range: [0, highestDegree + 1], whole: true },
    };
  }, [plan, frame, keys, hidden, low, high, highestDegree]);

  return (
    <Chart label="Indicator and degree of each element" drawing={drawing}>
      <Legend keys={keys} hiding={hiding} values={[undefined, [...new Set(extentOf(frame.degrees))].join(' to ')]} />
    </Chart>
  );
}
