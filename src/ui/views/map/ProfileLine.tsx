import { useRef, type DOMAttributes, type ReactElement } from 'react';
import { pixelIn } from './MapFrame.js';
import { clamp, fromPixels, toPixels, type Point, type Segment, type Sheet, type Viewport } from './sheet.js';
import { lineOn, moveLine, useMap } from './store.js';

interface ProfileLineProps {
  readonly sheet: Sheet;
  readonly viewport: Viewport;
  readonly onPoint: (point: Point | undefined) => void;
}

/** Each handle moves these ends of the line. */
const HANDLES = [
  { label: 'Start of the profile line', mark: 'A', ends: [0] },
  { label: 'Whole profile line', mark: '', ends: [0, 1] },
  { label: 'End of the profile line', mark: 'B', ends: [1] },
];
const STEPS_BY_KEY: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
/** Shares of the view that a key moves a handle by, without and with Shift. */
const [SHORT_STEP, LONG_STEP] = [0.01, 0.1];
/** An end that is dragged within this many pixels of level or upright becomes so. */
const SNAP = 4;

function placeOf(line: Segment, ends: readonly number[]): Point {
  const [from, to] = [line[ends[0]], line[ends[ends.length - 1]]];
  return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
}

/** The line along which the profile is taken, with handles for the pointer and the keys. */
export function ProfileLine({ sheet, viewport, onPoint }: ProfileLineProps): ReactElement {
  const line = lineOn(
    sheet,
    useMap((state) => state.line),
  );
  const layer = useRef<HTMLDivElement>(null);
  const [from, to] = line.map((end) => toPixels(viewport, end));

  /** Takes a handle towards a point, as far as the ends stay in the bounding box and apart. */
  function move(ends: readonly number[], target: Point): void {
    const place = placeOf(line, ends);
    const shift = [sheet.x, sheet.y].map(({ range }, axis) => {
      const own = ends.map((end) => line[end][axis]);
      return clamp(target[axis] - place[axis], [range[0] - Math.min(...own), range[1] - Math.max(...own)]);
    });
    const shifted = (end: number): Point =>
      ends.includes(end) ? [line[end][0] + shift[0], line[end][1] + shift[1]] : line[end];
    const moved: Segment = [shifted(0), shifted(1)];
    const [a, b] = moved.map((end) => toPixels(viewport, end));
    if (ends.length === 1 && Math.hypot(a[0] - b[0], a[1] - b[1]) < SNAP) return;
    moveLine(sheet, moved);
    onPoint(placeOf(moved, ends));
  }

  const handling = (ends: readonly number[]): DOMAttributes<HTMLElement> => ({
    onPointerDown: ({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId),
    onPointerMove(event) {
      if (!layer.current || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
      const pixel = pixelIn(layer.current, event);
      const [free, other] = [fromPixels(viewport, pixel), line[1 - ends[0]]];
      const snapped = (axis: number): number =>
        ends.length === 1 && Math.abs(toPixels(viewport, other)[axis] - pixel[axis]) < SNAP ? other[axis] : free[axis];
      move(ends, [snapped(0), snapped(1)]);
    },
    onKeyDown(event) {
      const step = STEPS_BY_KEY[event.key];
      if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      const share = event.shiftKey ? LONG_STEP : SHORT_STEP;
      const [{ x, y }, place] = [viewport, placeOf(line, ends)];
      const target: Point = [place[0] + step[0] * share * (x[1] - x[0]), place[1] + step[1] * share * (y[1] - y[0])];
      move(ends, [clamp(target[0], x), clamp(target[1], y)]);
    },
    onFocus: () => onPoint(placeOf(line, ends)),
    onBlur: () => onPoint(undefined),
  });

  return (
    <div ref={layer} className="profile-line">
      <svg aria-hidden="true">
        <path d={`M${from.join(' ')}L${to.join(' ')}`} />
        <path d={`M${from.join(' ')}L${to.join(' ')}`} />
      </svg>
      {HANDLES.map(({ label, mark, ends }) => {
        const pixel = toPixels(viewport, placeOf(line, ends));
        const [left, top] = [clamp(pixel[0], [0, viewport.width]), clamp(pixel[1], [0, viewport.height])];
        // An end that is zoomed out of sight waits at the edge, where the middle would only cover it.
        const away = Math.hypot(left - pixel[0], top - pixel[1]) > 1;
        if (away && !mark) return null;
        return (
          <button
            key={label}
            aria-label={mark ? `${mark}: ${label}` : label}
            title="Drag, or use the arrow keys"
            className={away ? 'away' : undefined}
            style={{ left, top }}
            {...handling(ends)}
          >
            <span>{mark}</span>
          </button>
        );
      })}
    </div>
  );
}
