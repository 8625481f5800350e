import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { extentOf, type Range } from '../chart/range.js';
import { useSize } from '../shell/hooks.js';
import { scaleFor, smoothShades } from '../views/map/colours.js';
import { MapFrame } from '../views/map/MapFrame.js';
import { Picture } from '../views/map/Picture.js';
import { fit, shareIn, toPixels, type Sheet, type Viewport } from '../views/map/sheet.js';
import { roundStep, ticksOf } from '../views/map/ticks.js';
import { chained } from '../views/plane/boundary.js';
import type { Path, Scene } from './scene.js';

interface StageProps {
  readonly scene: Scene;
  /** The factor on the height of a line's plot. */
  readonly stretch?: number;
  /** What the tool lays over the picture. */
  readonly children?: (viewport: Viewport) => ReactNode;
}

export const pathOf = (paths: readonly Path[], viewport: Viewport): string =>
  paths.map((path) => `M${path.map((point) => toPixels(viewport, point).join(' ')).join('L')}`).join('');

const [LEFT, RIGHT, ABOVE, BELOW] = [52, 22, 12, 40];
/** Room round a domain to drag it into, as a share of its longer side. */
const AIR = 0.14;

/** Leaves room to draw above and below a curve. */
function rangeRound(curve: readonly number[] = [0]): Range {
  const [low, high] = extentOf([...curve]);
  const room = (high - low > 1e-6 * Math.abs(high) ? high - low : Math.abs(high) || 2) / 2;
  const step = roundStep([low - room, high + room], 10);
  return [step * Math.floor((low - room) / step), step * Math.ceil((high + room) / step)];
}

function LineStage({ scene: { script, unknown, places, curve }, stretch = 1, children }: StageProps): ReactElement {
  const [area, room] = useSize();
  // The axis holds still from stroke to stroke, for as long as the curve shows well on it.
  const [held, setHeld] = useState<Range>();
  const wanted = rangeRound(curve);
  const [low, high] = extentOf([...(curve ?? [0])]);
  const suits = held && low >= held[0] && high <= held[1] && held[1] - held[0] < 12 * (wanted[1] - wanted[0]);
  if (!suits) setHeld(wanted);
  const [bottom, top] = suits ? held : wanted;
  const more = ((stretch - 1) * (top - bottom)) / 2;

  const [width, height] = [room.width - LEFT - RIGHT, room.height - ABOVE - BELOW];
  const viewport: Viewport = { x: script.space[0].ends, y: [bottom - more, top + more], width, height };
  const name = script.spelt(unknown);
  return (
    <div ref={area} className="chart-area">
      {width > 20 && height > 20 && (
        <div className="map on-line" style={{ left: LEFT, top: ABOVE, width, height }}>
          <svg className="map-axes" aria-hidden="true">
            <path d={`M-0.5 0V${height + 0.5}H${width}`} />
            {ticksOf(viewport.x, width / 60).map(({ value, text }) => (
              <text key={value} x={width * shareIn(viewport.x, value)} y={height + 18}>
                {text}
              </text>
            ))}
            {(curve || script.startTime !== undefined) &&
              ticksOf(viewport.y, height / 36).map(({ value, text }) => (
                <g
                  key={value}
                  className="upright"
                  transform={`translate(0 ${height * (1 - shareIn(viewport.y, value))})`}
                >
                  <path className="rule" d={`M0 0H${width}`} />
                  <text x={-8} y={4}>
                    {text}
                  </text>
                </g>
              ))}
            <text className="title" x={width / 2} y={height + 34}>
              {script.space[0].typed}
            </text>
          </svg>
          {curve && (
            <svg
              role="img"
              aria-label={`${script.startTime === undefined ? 'Solution for' : 'Initial value of'} ${name}`}
            >
              <path className="start" d={pathOf([places.map((x, i) => [x, curve[i]])], viewport)} />
            </svg>
          )}
          {children?.(viewport)}
        </div>
      )}
    </div>
  );
}

/** The least and the greatest value, as far as a coarse picture shows them. */
export function extentOfSheet(sheet: Sheet): Range {
  const viewport = fit({ x: sheet.x.range, y: sheet.y.range }, 80, 80);
  const values = new Float64Array(viewport.width * viewport.height);
  sheet.rasterise(viewport, values);
  const inside = Array.from(values).filter(Number.isFinite);
  return inside.length > 0 ? extentOf(inside) : [0, 0];
}

const ignore = (): void => undefined;

function PlaneStage({ scene: { script, unknown, paths, sheet, boundary }, children }: StageProps): ReactElement {
  const shades = useMemo(() => sheet && smoothShades(scaleFor(extentOfSheet(sheet))), [sheet]);
  const ranges = [0, 1].map((axis) => extentOf(paths.flat().map((point) => point[axis])));
  const longer = Math.max(...ranges.map(([low, high]) => high - low));
  const isBox = script.space.length === 2;
  const [x, y] = ranges.map(([low, high], axis) => {
    const air = Math.min((isBox ? AIR / 2 : AIR) * longer, (high - low) / 2);
    const title = isBox && script.coordinates !== 'polar' ? script.space[axis].typed : 'xy'[axis];
    return { title, range: [low - air, high + air] as const };
  });
  // The faces of a box run the way of their variables, and a loop needs every other one reversed.
  const loops = isBox
    ? [[...paths[1], ...paths[0].toReversed()]].map((loop) => [...loop, loop[0]])
    : boundary
      ? chained(paths)
      : paths;
  const picture = (viewport: Viewport): ReactElement => (
    <>
      <svg className="domain">
        <path className="region" d={pathOf(loops, viewport)} />
      </svg>
      {sheet && shades && (
        <Picture
          sheet={sheet}
          viewport={viewport}
          shades={shades}
          contoured={false}
          meshShown={false}
          onCrowded={ignore}
        />
      )}
    </>
  );
  const label = sheet ? `Initial value of ${script.spelt(unknown)}` : 'The domain to draw on';
  return <MapFrame label={label} x={x} y={y} picture={picture} overlay={children} legendWidth={12} />;
}

/** The domain and the present initial value. */
export function Stage(props: StageProps): ReactElement {
  return props.scene.dimension === 1 ? <LineStage {...props} /> : <PlaneStage {...props} />;
}
