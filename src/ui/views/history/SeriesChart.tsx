import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { Axis } from '../../chart/axis.js';
import { Chart, type Cursor, type Drawing } from '../../chart/Chart.js';
import { extentOf, useSteadyRange, type Range } from '../../chart/range.js';
import { Legend, traceOf, useHiding, type Series } from '../../chart/series.js';
import { formatError } from '../../format.js';
import { askedRange } from '../unknowns.js';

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
  /** A logarithmic axis goes down to the least value, however small. */
  readonly deep?: boolean;
  /** On a linear axis, a curve too small to be seen beside the others is drawn larger by a power of ten. */
  readonly magnifying?: boolean;
  /** Shown after the legend. */
  readonly remark?: string;
  readonly cursor?: Cursor;
  /** What each series is worth at the cursor. */
  readonly values?: readonly (string | undefined)[];
  /** The view's own controls. */
  readonly children?: ReactNode;
}

/** A logarithmic axis goes no deeper than this below its top: an error of 1e-17 at the start would flatten the rest. */
const DEPTH = 1e-4;

/** Curves this many times smaller than the largest are magnified; still smaller ones are rounding errors. */
const DWARFED: Range = [100, 1e12];

function magnifications(series: readonly Series[]): Map<string, number> {
  const sizes = series.map(({ y }) => extentOf(y.map(Math.abs))[1]);
  const ratios = sizes.map((size) => Math.max(...sizes) / size);
  return new Map(
    series.flatMap(({ name }, i) =>
      ratios[i] > DWARFED[0] && ratios[i] < DWARFED[1]
        ? [[name, 10 ** Math.floor(Math.log10(ratios[i]))] as const]
        : [],
    ),
  );
}

/** Curves that share both axes, with a legend that hides them one by one. */
export function SeriesChart(props: SeriesChartProps): ReactElement {
  const { label, series, x, title, marked, deep = marked, magnifying, remark, cursor, values } = props;
  const [logChosen, setLogChosen] = useState(false);
  const log = props.log ?? logChosen;
  const hiding = useHiding();
  const { hidden } = hiding;
  const [visible, factors] = useMemo(() => {
    const chosen = series.filter(({ name }) => !hidden.has(name));
    const found = magnifications(magnifying && !log ? chosen.filter(({ partner, range }) => !partner && !range) : []);
    const magnified = (one: Series, factor?: number): Series =>
      factor ? { ...one, name: `${one.name} × ${formatError(factor)}`, y: one.y.map((value) => factor * value) } : one;
    return [chosen.map((one) => magnified(one, found.get(one.partner ?? one.name))), found] as const;
  }, [series, hidden, magnifying, log]);
  const remarks = [...factors].map(([name, factor]) => `${name} is drawn × ${formatError(factor)}`);
  const extent = useMemo(() => {
    const extents = visible.map(({ y, range }) => extentOf((!log && range) || y, log));
    const [low, high] = extentOf(extents.flat());
    const lowestTop = extentOf(extents.map(([, top]) => top))[0];
    return [log && !deep ? Math.max(low, DEPTH * lowestTop) : low, high] as const;
  }, [visible, log, deep]);
  const steady = useSteadyRange(extent, log);
  const [low, high] = (!log && askedRange(visible.map(({ range }) => ({ range })))) || steady;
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
      {props.children}
      <Legend keys={series} hiding={hiding} values={values} />
      {(remark ?? remarks.at(0)) && <span className="muted">{remark ?? remarks.join(', ')}</span>}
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
