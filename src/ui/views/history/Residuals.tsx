import { useMemo, type ReactElement } from 'react';
import type { Axis } from '../../chart/axis.js';
import { usePalette } from '../../chart/palette.js';
import type { Series } from '../../chart/series.js';
import { formatError } from '../../format.js';
import { useFrame } from '../../playback/hooks.js';
import type { ViewProps } from '../view.js';
import { SeriesChart } from './SeriesChart.js';

/** More markers than this would merge into a band. */
const MOST_MARKERS = 40;

/** How the iterative linear solver converges on the grid on show. */
export function Residuals({ recording }: ViewProps): ReactElement {
  const { residuals, changes, unfinished } = useFrame(recording);
  const palette = usePalette();
  const count = residuals?.length ?? 0;
  const series = useMemo(() => {
    const curve = (name: string, colour: string, values?: Float64Array): Series[] =>
      values?.length ? [{ name, colour, x: Array.from(values, (_, i) => i + 1), y: [...values] }] : [];
    return [...curve('residual', palette.series[0], residuals), ...curve('change', palette.series[1], changes)];
  }, [residuals, changes, palette]);
  // While iterations arrive the axis grows by doubling, so that the curve is seen to advance.
  const last = unfinished ? 2 ** Math.ceil(Math.log2(Math.max(8, count))) : count;
  const x = useMemo<Axis>(() => ({ title: 'iteration', range: [0, 1.03 * last + 0.3], whole: true }), [last]);
  if (count === 0) return <p className="placeholder">This grid was solved without iterating.</p>;
  return (
    <SeriesChart
      label="Residual against iteration"
      series={series}
      x={x}
      title={series.map(({ name }) => name).join(', ')}
      log
      deep
      marked={count <= MOST_MARKERS}
      values={series.map(({ y }) => formatError(y[y.length - 1]))}
    />
  );
}
