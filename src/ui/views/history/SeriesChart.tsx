import { useMemo, useState, type ReactElement } from 'react';
import type { Axis } from '../../chart/axis.js';
import { Chart, type Cursor, type Drawing } from '../../chart/Chart.js';
import { extentOf, useSteadyRange } from '../../chart/range.js';
import { Legend, traceOf, useHiding, type Series } from '../../chart/series.js';

interface SeriesChartProps {
  readonly label: string;
  /** Memoised, as is `x`. */
  readonly series: readonly Series[];
  readonly x: Axis;
  readonly title: string;
  /** Always logarithmic; otherwise the user may make it so. */
  readonly log?: boolean;
  /** Marks each point on the curves. */
  readonly marked?: boolean;
  readonly cursor: Cursor;
  /** What each series is worth at the cursor. */
  readonly values?: readonly (string | undefined)[];
}

/** A logarithmic axis goes no deeper than this below its top: an error of 1e-17 at the start would flatten the rest. */
const DEPTH = 1e-4;

/** Curves that share both axes, with a legend that hides them one by one. */
export function SeriesChart(props: SeriesChartProps): ReactElement {
  const { label, series, x, title, marked, cursor, values } = props;
  const [logChosen, setLogChosen] = useState(false);
  const log = props.log ?? logChosen;
  const hiding = useHiding();
  const { hidden } = hiding;
  const visible = useMemo(() => series.filter(({ name }) => !hidden.has(name)), [series, hidden]);
  const extent = useMemo(() => {
    const extents = visible.map(({ y }) => extentOf(y, log));
    const [low, high] = extentOf(extents.flat());
    const lowestTop = extentOf(extents.map(([, top]) => top))[0];
    return [log && !marked ? Math.max(low, DEPTH * lowestTop) : low, high] as const;
  }, [visible, log, marked]);
  const [low, high] = useSteadyRange(extent, log);
  const drawing = useMemo<Drawing>(
    () => ({
      traces: visible.map((one) => traceOf(one, marked && one.stroke !== 'dash' ? { mode: 'lines+markers' } : {})),
      x,
      y: { title, range: [low, high], log },
    }),
    [visible, x, title, low, high, log, marked],
  );
  return (
    <Chart label={label} drawing={drawing} cursor={cursor}>
      <Legend keys={series} hiding={hiding} values={values} />
      <span className="spacer" />
      {!props.log && (
        <button
          className="toggle"
          title="Logarithmic vertical axis"
          aria-pressed={log}
          onClick={() => setLogChosen(!log)}
        >
          log
        </button>
      )}
    </Chart>
  );
}
