/** The two things that can be taken hold of, each by pointer, finger or keys: a pen over the picture, and a handle on it. */
import { useRef, useState, type KeyboardEvent, type PointerEvent, type ReactElement } from 'react';
import { written } from '../../language/drawing/script.js';
import { formatNumber } from '../format.js';
import { pixelIn } from '../views/map/MapFrame.js';
import { between, clamp, fromPixels, isToScale, toPixels, type Point, type Viewport } from '../views/map/sheet.js';
import { roundStep } from '../views/map/ticks.js';

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
/** With Shift, an arrow goes this many steps. */
const STRIDE = 5;
/** A press that moves fewer pixels is a click. */
const LEAST_DRAG = 4;

/** Round steps across and up, of which about `parts` span the view. */
function stepsIn(viewport: Viewport, parts: number): Point {
  const [across, up] = [roundStep(viewport.x, parts), roundStep(viewport.y, parts)];
  return isToScale(viewport) && Math.abs(Math.log(across / up)) < 1 ? [across, across] : [across, up];
}

/** The nearest point with round coordinates. */
export function snapped(viewport: Viewport, point: Point, parts = 300): Point {
  const [x, y] = stepsIn(viewport, parts).map((step, axis) => Number(written(step * Math.round(point[axis] / step))));
  return [x, y];
}

function nudged(viewport: Viewport, point: Point, event: KeyboardEvent, parts: number): Point | undefined {
  const arrow = ARROWS[event.key];
  if (!arrow || event.ctrlKey || event.metaKey || event.altKey) return undefined;
  event.preventDefault();
  const [x, y] = stepsIn(viewport, parts).map((step, axis) =>
    Number(
      (point[axis] + arrow[axis] * step * (event.shiftKey ? STRIDE : 1)).toFixed(
        clamp(6 - Math.floor(Math.log10(step)), [0, 100]),
      ),
    ),
  );
  return [x, y];
}

const placed = (viewport: Viewport, point: Point): { left: number; top: number } => {
  const [left, top] = toPixels(viewport, point);
  return { left, top };
};

interface PenProps {
  readonly viewport: Viewport;
  readonly label: string;
  /** A click, a tap, or Enter at the cursor. */
  readonly onTap?: (point: Point) => void;
  /** A stroke so far, or none once it is over or given up. By keys, Enter begins and ends it. */
  readonly onTrace?: (stroke: readonly Point[] | undefined) => void;
  readonly onStroke?: (stroke: readonly Point[]) => void;
}

export function Pen({ viewport, label, onTap, onTrace, onStroke }: PenProps): ReactElement {
  const stroke = useRef<readonly Point[]>(undefined);
  const [moved, setCursor] = useState<Point>();
  const cursor = moved ?? snapped(viewport, [between(viewport.x, onStroke ? 0 : 0.5), between(viewport.y, 0.5)]);
  const pointOf = (event: PointerEvent): Point => fromPixels(viewport, pixelIn(event.currentTarget, event));

  function trace(next: readonly Point[] | undefined): void {
    stroke.current = next;
    onTrace?.(next);
  }

  function finish(): void {
    const points = stroke.current;
    trace(undefined);
    if (!points) return;
    onStroke?.(points);
    onTap?.(snapped(viewport, points[points.length - 1]));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const next = nudged(viewport, cursor, event, 50);
    if (next) {
      const point: Point = [clamp(next[0], viewport.x), clamp(next[1], viewport.y)];
      setCursor(point);
      if (stroke.current) trace([...stroke.current, point]);
    }
    if (event.key === 'Escape') trace(undefined);
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    const drawing = stroke.current !== undefined;
    if (!drawing) trace([cursor]);
    if (drawing || !onStroke) finish();
  }

  return (
    <div
      className={`pen${onStroke ? ' strokes' : ''}`}
      role="application"
      aria-label={label}
      tabIndex={0}
      onPointerDown={(event) => {
        if (event.button !== 0 || !event.isPrimary) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        trace([pointOf(event)]);
      }}
      onPointerMove={(event) => {
        if (stroke.current && event.currentTarget.hasPointerCapture(event.pointerId))
          trace([...stroke.current, pointOf(event)]);
      }}
      onPointerUp={finish}
      onPointerCancel={() => trace(undefined)}
      onBlur={() => trace(undefined)}
      onKeyDown={onKeyDown}
    >
      <span className="nib" style={placed(viewport, cursor)} />
      <span className="unseen" aria-live="polite">
        {moved?.map((value) => formatNumber(value)).join(', ')}
      </span>
    </div>
  );
}

interface HandleProps {
  readonly viewport: Viewport;
  readonly label: string;
  readonly at: Point;
  /** It moves across only. */
  readonly level?: boolean;
  readonly selected?: boolean;
  /** A drag that comes near to being in line with one of these is put in line. */
  readonly guides?: readonly Point[];
  /** Where it is being dragged, or none once it is let go. */
  readonly onDrag?: (to: Point | undefined) => void;
  /** Presses of the arrows in a row are one gesture. */
  readonly onMove: (to: Point, gesture: symbol) => void;
  readonly onSelect?: () => void;
  readonly onRemove?: () => void;
}

export function Handle(props: HandleProps): ReactElement {
  const { viewport, label, at, level, selected, guides = [], onDrag, onMove, onSelect, onRemove } = props;
  const grip = useRef<{ readonly from: Point; to?: Point }>(undefined);
  const gesture = useRef(Symbol());
  const [dragged, setDragged] = useState<Point>();
  const shown = dragged ?? at;
  const parts = level ? 500 : 300;

  function drag(to: Point | undefined): void {
    if (grip.current) grip.current.to = to;
    if (!to) grip.current = undefined;
    setDragged(to);
    onDrag?.(to);
  }

  function onPointerMove({ clientX, clientY }: PointerEvent): void {
    if (!grip.current) return;
    const [across, down] = [clientX - grip.current.from[0], clientY - grip.current.from[1]];
    if (!grip.current.to && Math.hypot(across, down) < LEAST_DRAG) return;
    const [left, top] = toPixels(viewport, at);
    const pixel: Point = [left + across, top + down];
    const [x, y] = snapped(viewport, fromPixels(viewport, pixel), parts).map(
      (value, axis) =>
        guides.find((guide) => Math.abs(toPixels(viewport, guide)[axis] - pixel[axis]) < LEAST_DRAG)?.[axis] ?? value,
    );
    // A drag that is nearly straight leaves the other coordinate as it is typed.
    drag([Math.abs(across) < LEAST_DRAG ? at[0] : x, level || Math.abs(down) < LEAST_DRAG ? at[1] : y]);
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const to = nudged(viewport, at, event, 100);
    if (to && !(level && to[0] === at[0])) onMove(to, gesture.current);
    if (event.key === 'Escape') drag(undefined);
    if (!onRemove || (event.key !== 'Delete' && event.key !== 'Backspace')) return;
    event.currentTarget.parentElement?.querySelector<HTMLElement>('.pen')?.focus();
    onRemove();
  }

  const numbers = (level ? [shown[0]] : shown).map((value) => formatNumber(value)).join(', ');
  return (
    <button
      className={`handle${level ? ' level' : ''}`}
      aria-label={`${label} at ${numbers}`}
      aria-pressed={selected}
      style={placed(viewport, shown)}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        grip.current = { from: [event.clientX, event.clientY] };
        onSelect?.();
      }}
      onPointerMove={onPointerMove}
      onPointerUp={() => {
        const to = grip.current?.to;
        drag(undefined);
        gesture.current = Symbol();
        if (to) onMove(to, Symbol());
      }}
      onPointerCancel={() => drag(undefined)}
      onFocus={onSelect}
      onBlur={() => (gesture.current = Symbol())}
      onDoubleClick={onRemove}
      onKeyDown={onKeyDown}
    >
      {dragged && <span className="readout">{numbers}</span>}
    </button>
  );
}
