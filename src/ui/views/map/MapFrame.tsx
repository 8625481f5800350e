import { useMemo, useState, type KeyboardEvent, type PointerEvent, type ReactElement, type ReactNode } from 'react';
import type { Axis } from '../../chart/axis.js';
import { moveRange, type Range } from '../../chart/range.js';
import { useSize } from '../../shell/hooks.js';
import { useSetting } from '../choices.js';
import { clamp, fit, fromPixels, isToScale, shareIn, type Point, type Region, type Viewport } from './sheet.js';
import { ticksOf } from './ticks.js';

interface MapFrameProps {
  readonly label: string;
  readonly x: Axis;
  readonly y: Axis;
  /** The point under the pointer, or none once it has left. */
  readonly onPoint?: (point: Point | undefined) => void;
  /** What fills the frame. */
  readonly picture: (viewport: Viewport) => ReactNode;
  /** Controls that lie over the picture. */
  readonly overlay?: (viewport: Viewport) => ReactNode;
  /** What stands to the right, in `legendWidth` pixels. */
  readonly legend?: (height: number) => ReactNode;
  readonly legendWidth: number;
}

const ABOVE = 12;
const BELOW = 42;
const SHORTEST_LEGEND = 90;
/** A drag that is shorter along an axis leaves that axis alone. */
const SHORTEST_DRAG = 8;
/** Past this magnification rounding would show. */
const DEEPEST_ZOOM = 1e-9;

/** The factor on the size of the view, and its shifts across and up. */
const MOVES_BY_KEY: Partial<Record<string, readonly [number, number, number]>> = {
  '+': [0.5, 0, 0],
  '=': [0.5, 0, 0],
  '-': [2, 0, 0],
  '0': [Infinity, 0, 0],
  ArrowLeft: [1, -0.2, 0],
  ArrowRight: [1, 0.2, 0],
  ArrowDown: [1, 0, -0.2],
  ArrowUp: [1, 0, 0.2],
};

/** Pushes a range back inside its bounds. */
function within([low, high]: Range, bounds: Range): Range {
  const width = Math.max(high - low, DEEPEST_ZOOM * Math.max(-bounds[0], bounds[1]));
  if (!(width < (bounds[1] - bounds[0]) * (1 - 1e-9))) return bounds;
  const from = clamp(low, [bounds[0], bounds[1] - width]);
  return [from, from + width];
}

/** Where a pointer is within an element. */
export function pixelIn(element: Element, { clientX, clientY }: PointerEvent): Point {
  const { left, top, width, height } = element.getBoundingClientRect();
  return [clamp(clientX - left, [0, width]), clamp(clientY - top, [0, height])];
}

/** The left, top, right and bottom of what a drag selects. */
function selection([from, to]: readonly Point[], { width, height }: Viewport): number[] {
  const [across, down] = [width, height].map((whole, axis) =>
    Math.abs(to[axis] - from[axis]) < SHORTEST_DRAG ? [0, whole] : [from[axis], to[axis]].toSorted((a, b) => a - b),
  );
  return [across[0], down[0], across[1], down[1]];
}

/** Two axes to one scale round a picture of the plane, with zoom and pan by pointer and keys. */
export function MapFrame(props: MapFrameProps): ReactElement {
  const { label, x, y, onPoint, picture, overlay, legend, legendWidth } = props;
  const [area, room] = useSize();
  const [zoom, keepZoom] = useSetting('zoom');
  // A link holds finite numbers only, and nothing for a map that is seen whole.
  const setZoom = (region: Region | undefined): void => {
    const kept = region && { x: within(region.x, x.range), y: within(region.y, y.range) };
    keepZoom(kept?.x === x.range && kept.y === y.range ? undefined : kept);
  };
  const [drag, setDrag] = useState<readonly Point[]>();
  /** The point of the plane that a pan keeps under the pointer. */
  const [held, setHeld] = useState<Point>();

  const [left, right] = within(zoom?.x ?? x.range, x.range);
  const [bottom, top] = within(zoom?.y ?? y.range, y.range);
  const zoomed = left > x.range[0] || right < x.range[1] || bottom > y.range[0] || top < y.range[1];
  const margin = 32 + 7.5 * Math.max(3, ...ticksOf([bottom, top], 8).map(({ text }) => text.length));
  const [wide, tall] = [room.width - margin - legendWidth, room.height - ABOVE - BELOW];
  const viewport = useMemo(
    () => fit({ x: [left, right], y: [bottom, top] }, Math.max(2, wide), Math.max(2, tall)),
    [left, right, bottom, top, wide, tall],
  );
  const { width, height } = viewport;
  const box = drag && selection(drag, viewport);

  function onPointerDown(event: PointerEvent): void {
    const pixel = pixelIn(event.currentTarget, event);
    onPoint?.(fromPixels(viewport, pixel));
    // A finger must be able to scroll the page.
    if (event.button > 1 || event.pointerType === 'touch') return;
    event.currentTarget.setPointerCapture(event.pointerId);
    if (event.shiftKey || event.button === 1) setHeld(fromPixels(viewport, pixel));
    else setDrag([pixel, pixel]);
  }

  function onPointerMove(event: PointerEvent): void {
    const pixel = pixelIn(event.currentTarget, event);
    const point = fromPixels(viewport, pixel);
    if (held) {
      const [across, up] = [viewport.x, viewport.y].map(([low, high], axis): Range => {
        const shift = held[axis] - point[axis];
        return [low + shift, high + shift];
      });
      return setZoom({ x: across, y: up });
    }
    onPoint?.(point);
    if (drag) setDrag([drag[0], pixel]);
  }

  function letGo(): void {
    setDrag(undefined);
    setHeld(undefined);
  }

  function onPointerUp(): void {
    letGo();
    if (!box) return;
    const [low, high] = [fromPixels(viewport, [box[0], box[3]]), fromPixels(viewport, [box[2], box[1]])];
    setZoom({ x: [low[0], high[0]], y: [low[1], high[1]] });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const move = MOVES_BY_KEY[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    setZoom({ x: moveRange(viewport.x, move[0], move[1]), y: moveRange(viewport.y, move[0], move[2]) });
  }

  const acrossParts = Math.min(
    8,
    width / (24 + 8 * Math.max(...ticksOf(viewport.x, 8).map(({ text }) => text.length))),
  );
  return (
    <div ref={area} className="chart-area">
      {wide > 20 && tall > 20 && (
        <div
          className="map"
          style={{
            left: Math.round(margin + (wide - width) / 2),
            top: Math.round(ABOVE + (tall - height) / 2),
            width,
            height,
          }}
        >
          <svg className="map-axes" aria-hidden="true">
            <path d={`M-0.5 0V${height + 0.5}H${width}`} />
            {ticksOf(viewport.x, acrossParts).map(({ value, text }) => (
              <g key={value} transform={`translate(${width * shareIn(viewport.x, value)} ${height})`}>
                <path d="M0 0v5" />
                <text y={18}>{text}</text>
              </g>
            ))}
            {ticksOf(viewport.y, Math.min(8, height / 40)).map(({ value, text }) => (
              <g
                key={value}
                className="upright"
                transform={`translate(0 ${height * (1 - shareIn(viewport.y, value))})`}
              >
                <path d="M0 0h-5" />
                <text x={-9} y={4}>
                  {text}
                </text>
              </g>
            ))}
            <text className="title" x={width / 2} y={height + 35}>
              {x.title}
              {!isToScale(viewport) && ' (not to scale)'}
            </text>
            <text className="title" transform={`translate(${18 - margin} ${height / 2}) rotate(-90)`}>
              {y.title}
            </text>
          </svg>
          <div
            className="plot"
            role="img"
            aria-label={label}
            tabIndex={0}
            onPointerDown={onPointerDown}
            onPointerMove={onPointerMove}
            onPointerUp={onPointerUp}
            onPointerCancel={letGo}
            onPointerLeave={({ pointerType }) => pointerType !== 'touch' && onPoint?.(undefined)}
            onDoubleClick={() => setZoom(undefined)}
            onKeyDown={onKeyDown}
          >
            {picture(viewport)}
            {box && (
              <div
                className="map-selection"
                style={{ left: box[0], top: box[1], width: box[2] - box[0], height: box[3] - box[1] }}
              />
            )}
          </div>
          {overlay?.(viewport)}
          {legend?.(Math.min(tall, Math.max(SHORTEST_LEGEND, height)))}
        </div>
      )}
      {zoomed && (
        <button className="outlined reset-zoom" style={{ right: legendWidth + 4 }} onClick={() => setZoom(undefined)}>
          Reset zoom
        </button>
      )}
    </div>
  );
}
