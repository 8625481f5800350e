import type { Data } from 'plotly.js';
import { useMemo, useState, type ReactElement } from 'react';
import { asLine } from '../../../field/field.js';
import { valueAt } from '../../../field/line.js';
import { Chart, type Drawing, type Zoom } from '../../chart/Chart.js';
import { curveColour, usePalette } from '../../chart/palette.js';
import { axisRange, extentOf, useSteadyRange } from '../../chart/range.js';
import { Legend, traceOf, useHiding, type Key } from '../../chart/series.js';
import { counted } from '../../format.js';
import { useFrame, useInBetween } from '../../playback/hooks.js';
import { pinnedIndex, pinnedName, usePinnedFrame, usePinnedRun } from '../../studies/store.js';
import { isPlotted } from '../plots/recording.js';
import { askedRange, componentsOf } from '../unknowns.js';
import type { ViewProps } from '../view.js';
import { blendOf, fieldExtent, mixedIn, runExtent, sampleBlend } from './sample.js';
import { spaceAxis } from './space.js';

/** More markers than this would merge into a band. */
const MOST_MARKERS = 300;
// The blanks keep these apart from the user's names.
const EXACT = 'exact solution';
const MESH = 'mesh points';
const PINNED = 'pinned run';

export function Solution({ recording, label = 'Solution' }: ViewProps & { label?: string }): ReactElement {
  const { plan, frames } = recording;
  const frame = useFrame(recording);
  const palette = usePalette();
  const hiding = useHiding();
  const { hidden } = hiding;
  const plotted = isPlotted(recording);
  const meshShown = !plotted && !hidden.has(MESH);
  const [zoom, setZoom] = useState<Zoom>({});
  const [fitted, setFitted] = useState(false);
  // Close up, a blend of two frames would show a travelling front as two steps.
  const [before, after, share] = useInBetween(recording, !zoom.x && !fitted) ?? [frame, frame, 0];

  const all = useMemo(() => componentsOf(plan, true), [plan]);
  const visible = useMemo(() => all.filter(({ name }) => !hidden.has(name)), [all, hidden]);
  const pinned = usePinnedRun(recording);
  const compared = hidden.has(PINNED) ? undefined : pinned;
  const pinnedFrame = usePinnedFrame(compared, frame);
  const extent = useMemo(() => {
    const free = visible.filter(({ range }) => !range);
    const own = runExtent(
      frames,
      free.map(({ index }) => index),
    );
    const earlier = compared
      ? runExtent(
          compared.frames,
          free.flatMap(({ name }) => pinnedIndex(compared, name) ?? []),
        )
      : [];
    return extentOf([...own, ...earlier, ...visible.flatMap(({ range }) => range ?? [])]);
  }, [frames, visible, compared]);
  const steady = useSteadyRange(extent);
  const own = extentOf(
    visible.flatMap(({ index, range }) => (!fitted && range) || fieldExtent(asLine(frame.field), index)),
  );
  const outgrown = own[0] < steady[0] || own[1] > steady[1];
  const [low, high] = fitted ? axisRange(own) : (askedRange(visible) ?? (outgrown ? axisRange(own) : steady));

  const drawing = useMemo<Drawing>(() => {
    const x = spaceAxis(plan);
    const window = zoom.x ?? x.range;
    const blend = blendOf([before, after, share]);
    const [field] = blend;
    const inView = field.breaks.filter((point) => point >= window[0] && point <= window[1]);
    const points = !meshShown || inView.length > MOST_MARKERS ? [] : Array.from(inView);
    const traces = visible.flatMap((component) => {
      const { name, index, hasExact } = component;
      const colour = curveColour(palette, component);
      const own: Data[] = [traceOf({ name, colour, ...sampleBlend(blend, index, window) }, { line: { width: 2.75 } })];
      if (hasExact && before.exact && !hidden.has(EXACT)) {
        const curve = sampleBlend(blendOf([before, after, share], 'exact'), index, window);
        own.push(
          traceOf({ name: `exact ${name}`, colour: palette.ink, stroke: 'dash', ...curve }, { line: { width: 1.25 } }),
        );
      }
      const other = compared && pinnedIndex(compared, name);
      if (pinnedFrame && other !== undefined) {
        const curve = sampleBlend(blendOf(pinnedFrame), other, window);
        own.push(traceOf({ name: pinnedName(name), colour, stroke: 'dash', ...curve }, { line: { width: 2 } }));
      }
      const marks = mixedIn(blend, index, { x: points, y: points.map((point) => valueAt(field, index, point)) });
      const marker = { color: palette.paper, size: points.length > 100 ? 4 : 6, line: { color: colour, width: 1.5 } };
      return [
        ...own,
        traceOf({ name: `${name} at a mesh point`, colour, stroke: 'points', ...marks }, { marker, cliponaxis: false }),
      ];
    });
    if (meshShown) {
      // Ticks along the axis show the mesh's density even where the curve is upright.
      const every = Math.ceil(inView.length / 1000);
      const ticks = Array.from(inView.filter((_, i) => i % every === 0));
      const [bottom, top] = zoom.y ?? [low, high];
      const rug = {
        x: ticks.flatMap((point) => [point, point, NaN]),
        y: ticks.flatMap(() => [bottom, bottom + 0.025 * (top - bottom), NaN]),
      };
      traces.push(
        traceOf(
          { name: MESH, colour: palette.muted, ...rug },
          { line: { width: 1 }, hovertemplate: '', hoverinfo: 'skip' },
        ),
      );
    }
    const title = visible.length <= 4 ? visible.map(({ name }) => name).join(', ') : '';
    return { traces, x, y: { title, range: [low, high] } };
  }, [plan, before, after, share, visible, hidden, zoom, low, high, palette, compared, pinnedFrame, meshShown]);

  const keys: Key[] = all.map((one) => ({ name: one.name, colour: curveColour(palette, one) }));
  if (all.some(({ hasExact }) => hasExact)) keys.push({ name: EXACT, colour: palette.ink, stroke: 'dash' });
  if (pinned) keys.push({ name: PINNED, colour: keys[0].colour, stroke: 'dash' });
  if (!plotted) keys.push({ name: MESH, colour: palette.muted, stroke: 'points' });

  return (
    <Chart label={label} drawing={drawing} zooming={[zoom, setZoom]}>
      <Legend keys={keys} hiding={hiding} />
      <span className="spacer" />
      {!plotted && <span className="muted readout">{counted(asLine(frame.field).breaks.length - 1, 'interval')}</span>}
      <button
        className="toggle"
        aria-pressed={fitted}
        title="Fit the vertical axis to each frame"
        onClick={() => setFitted(!fitted)}
      >
        Fit
      </button>
    </Chart>
  );
}
