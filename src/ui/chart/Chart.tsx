import type { Data, PlotRelayoutEvent } from 'plotly.js';
import { useEffect, useEffectEvent, useMemo, type KeyboardEvent, type ReactElement, type ReactNode } from 'react';
import { usePlayback } from '../playback/store.js';
import { useNarrow } from '../shell/hooks.js';
import { useTypeScale } from '../shell/presenting.js';
import { useSetting } from '../views/choices.js';
import { layoutAxis, widthOf, type Axis } from './axis.js';
import { usePalette } from './palette.js';
import { moveRange, type Range } from './range.js';
import { bolder } from './series.js';
import { usePlot, type Figure } from './usePlot.js';

export interface Zoom {
  readonly x?: Range;
  readonly y?: Range;
}

export interface Drawing {
  readonly traces: Data[];
  readonly x: Axis;
  readonly y: Axis;
  /** A second scale, on the right, for traces with `yaxis: 'y2'`. */
  readonly right?: Axis;
  readonly colourBar?: boolean;
  readonly minor?: Figure['minor'];
}

/** A line that follows the scrubber across the plot. */
export interface Cursor {
  readonly along: 'x' | 'y';
  readonly place: (at: number) => number;
}

interface ChartProps {
  readonly label: string;
  /** Memoised: each new one is drawn. */
  readonly drawing: Drawing;
  /** For a view that resamples its data to the zoom. */
  readonly zooming?: readonly [Zoom, (zoom: Zoom) => void];
  readonly cursor?: Cursor;
  /** The legend and the view's own controls. */
  readonly children?: ReactNode;
}

export const FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif";

const library = import('./plotly.js');

/** The factor on the width of the view, and its shift. */
const MOVES_BY_KEY: Partial<Record<string, Range>> = {
  '+': [0.5, 0],
  '=': [0.5, 0],
  '-': [2, 0],
  ArrowLeft: [1, -0.2],
  ArrowRight: [1, 0.2],
};

function zoomedRange(change: Record<string, unknown>, name: string, axis: Axis, present?: Range): Range | undefined {
  const ends = [0, 1].map((end) => {
    const value = change[`${name}.range[${end}]`];
    return typeof value === 'number' ? (axis.log ? 10 ** value : value) : undefined;
  });
  if (ends.every((end) => end === undefined)) return present;
  const [low, high] = present ?? axis.range;
  return [ends[0] ?? low, ends[1] ?? high];
}

function CursorLine({ cursor, range, log }: { cursor: Cursor; range: Range; log?: boolean }): ReactElement | null {
  const value = usePlayback(({ at }) => cursor.place(at));
  const [low, high] = range;
  const share = log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  if (!(share >= 0 && share <= 1)) return null;
  const style = { [cursor.along === 'x' ? 'left' : 'bottom']: `${100 * share}%` };
  return <div className={`cursor along-${cursor.along}`} style={style} />;
}

const WHOLE: Zoom = {};

/** The zoom is a setting of the view. A view that holds its own is given that one to start with. */
function useZoom(own: ChartProps['zooming']): NonNullable<ChartProps['zooming']> {
  const [kept, keep] = useSetting('zoom');
  const handOver = useEffectEvent(() => {
    if (kept) own?.[1](kept);
  });
  useEffect(() => handOver(), []);
  const setZoom = (zoom: Zoom): void => {
    keep((zoom.x ?? zoom.y) && zoom);
    own?.[1](zoom);
  };
  return [own?.[0] ?? kept ?? WHOLE, setZoom];
}

/** A plot on two axes. The view sets the ranges, so that they never jump, and the user may zoom within them. */
export function Chart({ label, drawing, zooming, cursor, children }: ChartProps): ReactElement {
  const palette = usePalette();
  const narrow = useNarrow();
  const scale = useTypeScale();
  const [zoom, setZoom] = useZoom(zooming);
  const { traces, x, y, right, colourBar, minor } = drawing;
  const left = widthOf({ ...y, range: zoom.y ?? y.range });
  const rightMargin = colourBar ? 68 : right ? 46 : 22;
  const margin = useMemo(
    () => ({ l: scale * left, r: scale * rightMargin, t: scale * 8, b: scale * 45 }),
    [left, rightMargin, scale],
  );

  const figure = useMemo<Figure>(
    () => ({
      data: scale === 1 ? traces : traces.map((trace) => bolder(trace, scale)),
      minor,
      layout: {
        margin: { ...margin, autoexpand: false },
        font: { family: FONT, size: 13 * scale, color: palette.muted },
        paper_bgcolor: 'transparent',
        plot_bgcolor: 'transparent',
        showlegend: false,
        hovermode: 'closest',
        hoverlabel: { bgcolor: palette.paper, bordercolor: palette.rule, font: { family: FONT, color: palette.ink } },
        // On a phone a drag must scroll the page.
        dragmode: narrow ? false : 'zoom',
        xaxis: layoutAxis({ ...x, range: zoom.x ?? x.range }, palette, scale),
        yaxis: layoutAxis({ ...y, range: zoom.y ?? y.range }, palette, scale),
        ...(right && {
          yaxis2: {
            ...layoutAxis(right, palette, scale),
            overlaying: 'y',
            side: 'right',
            showgrid: false,
            fixedrange: true,
          },
        }),
      },
    }),
    [traces, x, y, right, minor, margin, zoom, palette, narrow, scale],
  );

  const element = usePlot(library, figure, {
    relayout: (change: PlotRelayoutEvent) =>
      setZoom({ x: zoomedRange({ ...change }, 'xaxis', x, zoom.x), y: zoomedRange({ ...change }, 'yaxis', y, zoom.y) }),
    doubleClick: () => setZoom({}),
  });

  function onKeyDown(event: KeyboardEvent): void {
    const move = MOVES_BY_KEY[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || (!move && event.key !== '0')) return;
    event.preventDefault();
    setZoom(move ? { ...zoom, x: moveRange(zoom.x ?? x.range, move[0], move[1], x.log) } : {});
  }

  const along = cursor && drawing[cursor.along];
  return (
    <div className="chart">
      <div className="chart-bar">{children}</div>
      <div className="chart-area">
        <div ref={element} className="plot" role="img" aria-label={label} tabIndex={0} onKeyDown={onKeyDown} />
        {along && (
          <div className="cursor-area" style={{ inset: `${margin.t}px ${margin.r}px ${margin.b}px ${margin.l}px` }}>
            <CursorLine cursor={cursor} range={zoom[cursor.along] ?? along.range} log={along.log} />
          </div>
        )}
        {(zoom.x ?? zoom.y) && (
          <button className="outlined reset-zoom" style={{ right: margin.r }} onClick={() => setZoom({})}>
            Reset zoom
          </button>
        )}
      </div>
    </div>
  );
}
