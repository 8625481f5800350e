import { useState, type ReactElement } from 'react';
import { refuse } from '../../language/drawing/script.js';
import { sketchStart } from '../../language/drawing/sketch.js';
import { startObjection } from '../../language/drawing/start.js';
import { between, shareIn, type Point } from '../views/map/sheet.js';
import { Pen } from './controls.js';
import { perform } from './gestures.js';
import type { Scene } from './scene.js';
import { pathOf, Stage } from './Stage.js';
import type { Tool } from './tool.js';

/** The old curve is bent to meet a stroke over this many samples, and a stroke this near an end is taken to reach it. */
const JOIN = 10;

/** The curve with a stroke drawn over it; none if the stroke is a mere dot. Where the stroke doubles back, the later part counts. */
function overdrawn(
  places: readonly number[],
  curve: readonly number[],
  stroke: readonly Point[],
): number[] | undefined {
  const last = places.length - 1;
  const indexOf = ([x]: Point): number => Math.round(last * shareIn([places[0], places[last]], x));
  const drawn = new Map<number, number>();
  stroke.slice(1).forEach((point, k) => {
    const [from, to] = [indexOf(stroke[k]), indexOf(point)];
    for (let i = Math.min(from, to); i <= Math.max(from, to); i++)
      drawn.set(i, between([stroke[k][1], point[1]], from === to ? 1 : shareIn([from, to], i)));
  });
  if (drawn.size < 4) return undefined;
  const [first, final] = [Math.min(...drawn.keys()), Math.max(...drawn.keys())];
  return curve.map((value, i) => {
    const nearest = Math.max(first, Math.min(final, i));
    const reachesEnd = i < first ? first <= JOIN : last - final <= JOIN;
    const old = reachesEnd ? 0 : Math.min(1, Math.abs(i - nearest) / JOIN);
    return between([drawn.get(nearest)!, value], old);
  });
}

function Sketch({ scene }: { scene: Scene }): ReactElement {
  const { unknown, places, curve = places.map(() => 0) } = scene;
  const [stroke, setStroke] = useState<readonly Point[]>();
  const [stretch, setStretch] = useState(1);
  const draw = (points: readonly Point[]): void =>
    void perform((script) => {
      const next =
        overdrawn(places, curve, points) ?? refuse('Hold the button down and move sideways to draw a curve.');
      return sketchStart(script, unknown, next, curve);
    });
  return (
    <>
      <Stage scene={scene} stretch={stretch}>
        {(viewport) => (
          <>
            <svg aria-hidden="true">{stroke && <path className="stroke" d={pathOf([stroke], viewport)} />}</svg>
            <Pen viewport={viewport} label="Sketch the initial value" onTrace={setStroke} onStroke={draw} />
          </>
        )}
      </Stage>
      <div className="draw-row">
        <span className="muted">Vertical range</span>
        <button className="outlined" onClick={() => setStretch(2 * stretch)}>
          Wider
        </button>
        <button className="outlined" onClick={() => setStretch(stretch / 2)}>
          Narrower
        </button>
      </div>
    </>
  );
}

export const SKETCH: Tool = {
  name: 'Initial value',
  hint: 'Draw over all or part of the curve. A formula that follows it goes into the text.',
  keys: 'Arrows move the pen; Enter puts it down and lifts it.',
  objection: ({ script, unknown }) => startObjection(script, unknown),
  Component: Sketch,
};
