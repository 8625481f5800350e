import { useEffect, useMemo, useState, type ReactElement } from 'react';
import type { Axis } from '../../chart/axis.js';
import { Chart, type Drawing, type Zoom } from '../../chart/Chart.js';
import { axisRange, extentOf, type Range } from '../../chart/range.js';
import { Legend, traceOf, useHiding, type Key } from '../../chart/series.js';
import { formatNumber } from '../../format.js';
import { usePlayback } from '../../playback/store.js';
import { between, clamp, pointAlong, shareIn, type Segment, type Sheet } from './sheet.js';
import { lineOn, useMap } from './store.js';

export interface ProfileCurve extends Key {
  readonly sheet: Sheet;
  /** What the vertical axis must hold for this curve, so that it stays put over the run. */
  readonly extent: Range;
  /** The text asks for that extent, so the axis is just that. */
  readonly asked?: boolean;
}

const EVEN_POINTS = 160;
/** A knot is sampled this far to either side, as a share of the line, so that a jump is upright. */
const HAIR = 1e-9;

/** A level or upright line is measured by the variable that changes along it, and any other by its length. */
function axisAlong({ x, y }: Sheet, [from, to]: Segment): { axis: Axis; ends: Range } {
  const moves = [x, y].map(({ range }, k) => Math.abs(to[k] - from[k]) > 1e-9 * (range[1] - range[0]));
  const k = moves.indexOf(true);
  const slanted = moves[0] === moves[1];
  const ends: Range = slanted ? [0, Math.hypot(to[0] - from[0], to[1] - from[1])] : [from[k], to[k]];
  return { axis: { title: slanted ? 'distance from A' : [x, y][k].title, range: extentOf(ends) }, ends };
}

/** Shares of the line within a window: evenly spaced ones, and the knots, so that no thin layer is missed. */
function sharesOn(sheet: Sheet, line: Segment, window: Range): number[] {
  const knots = sheet.knotsOn(line).filter((share) => share > window[0] + HAIR && share < window[1] - HAIR);
  const sides = knots.flatMap((share, i) => (share === knots[i + 1] ? [share - HAIR, share + HAIR] : [share]));
  const even = Array.from({ length: EVEN_POINTS + 1 }, (_, i) => between(window, i / EVEN_POINTS));
  return [...even, ...sides].toSorted((a, b) => a - b);
}

/** Curves along the line that the user lays on the map. `curves` is memoised, and has one at least. */
export function ProfileChart({ curves }: { curves: readonly ProfileCurve[] }): ReactElement {
  const chosen = useMap((state) => state.line);
  const fitted = useMap((state) => state.fitted);
  const playing = usePlayback((state) => state.playing);
  const hiding = useHiding();
  const { hidden } = hiding;
  const [zoomed, setZoomed] = useState<{ zoom: Zoom; line?: Segment }>({ zoom: {} });
  const zoom = useMemo(() => (zoomed.line === chosen ? zoomed.zoom : {}), [zoomed, chosen]);
  useEffect(() => {
    useMap.setState({ profiling: true });
    return () => useMap.setState({ profiling: false });
  }, []);

  const drawing = useMemo<Drawing>(() => {
    const line = lineOn(curves[0].sheet, chosen);
    const { axis, ends } = axisAlong(curves[0].sheet, line);
    const window = extentOf((zoom.x ?? ends).map((at) => clamp(shareIn(ends, at), [0, 1])));
    const visible = curves.filter(({ name }) => !hidden.has(name));
    const series = visible.map(({ sheet, ...key }) => {
      const shares = sharesOn(sheet, line, window);
      const y = shares.map((share) => sheet.valueAt(pointAlong(line, share)));
      return { ...key, x: shares.map((share) => between(ends, share)), y };
    });
    const extent = extentOf(series.flatMap((one) => [...extentOf(one.y), ...(fitted ? [] : one.extent)]));
    const names = visible.filter(({ stroke }) => !stroke).map(({ name }) => name);
    return {
      traces: series.map((one) => traceOf(one, { line: { width: one.stroke ? 1.25 : 2.75 } })),
      minor: playing,
      x: axis,
      y: {
        title: names.length <= 4 ? names.join(', ') : '',
        range: curves[0].asked && !fitted ? curves[0].extent : axisRange(extent),
      },
    };
  }, [curves, chosen, hidden, zoom, fitted, playing]);

  const [{ sheet }] = curves;
  const [from, to] = lineOn(sheet, chosen).map((end) => {
    // Bare numbers would be read as the map's own coordinates, which polar ones are not.
    const own = sheet.coordinatesOf(end);
    const numbers = own.some(([name]) => name === sheet.x.title) ? own.map(([, value]) => value) : end;
    return numbers.map((value) => formatNumber(value, 3)).join(', ');
  });
  return (
    <Chart
      label="Profile along the line"
      drawing={drawing}
      zooming={[zoom, (next) => setZoomed({ zoom: next, line: chosen })]}
    >
      <Legend keys={curves} hiding={hiding} />
      <span className="muted readout">
        A ({from}) to B ({to})
      </span>
    </Chart>
  );
}
