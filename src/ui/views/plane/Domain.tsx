import { useMemo, type ReactElement } from 'react';
import type { Review } from '../../../run/events.js';
import { seriesColour, usePalette } from '../../chart/palette.js';
import { extentOf } from '../../chart/range.js';
import { useRun } from '../../solver/store.js';
import { MapFrame } from '../map/MapFrame.js';
import { toPixels, type Point, type Viewport } from '../map/sheet.js';
import { chained, markedBy, partsOf, pointsOf } from './boundary.js';

/** Room round the region for the names, as a share of its longer side. */
const AIR = 0.08;
/** In pixels: from a part to its name, and the height of a letter. */
const [GAP, LETTER] = [6, 9];
const MOST_NAMES = 30;

const pathOf = (lines: readonly (readonly Point[])[], viewport: Viewport): string =>
  lines.map((line) => `M${line.map((point) => toPixels(viewport, point).join(' ')).join('L')}`).join('');

function Drawing({ boundary }: { boundary: NonNullable<Review['boundary']> }): ReactElement {
  const palette = usePalette();
  const diagnostics = useRun((state) => state.diagnostics);
  const { loops, parts, x, y } = useMemo(() => {
    const lines = boundary.map(({ points }) => pointsOf(points));
    const ranges = [0, 1].map((axis) => extentOf(lines.flat().map((point) => point[axis])));
    const longer = Math.max(...ranges.map(([low, high]) => high - low));
    const [across, up] = ranges.map(([low, high], axis) => {
      const air = Math.min(AIR * longer, (high - low) / 2);
      return { title: 'xy'[axis], range: [low - air, high + air] as const };
    });
    return { loops: chained(lines), parts: partsOf(boundary).slice(0, MOST_NAMES), x: across, y: up };
  }, [boundary]);
  const marking = diagnostics.filter(({ highlight }) => highlight?.length);
  const marked = marking.flatMap(({ highlight = [] }) => markedBy(highlight, boundary));
  const picture = (viewport: Viewport): ReactElement => (
    <svg className="domain">
      <path className="region" d={pathOf(loops, viewport)} />
      {marked.length > 0 && <path className="marked" d={pathOf(marked, viewport)} />}
      {parts.map(({ name, lines }, k) => (
        <path key={name} className="part" stroke={seriesColour(palette, k)} d={pathOf(lines, viewport)} />
      ))}
      {parts.map(({ name, middle, outward }, k) => {
        const [column, row] = toPixels(viewport, middle);
        // The name runs along its part, on the side away from the region, and is never upside down.
        const side = outward[1] < -1e-6 ? -1 : 1;
        const turn = (Math.atan2(side * outward[0], side * outward[1]) * 180) / Math.PI;
        return (
          <text
            key={name}
            fill={seriesColour(palette, k)}
            transform={`translate(${column} ${row}) rotate(${turn})`}
            y={LETTER / 2 - side * Math.hypot(...outward) * (GAP + LETTER / 2)}
          >
            {name}
          </text>
        );
      })}
    </svg>
  );
  return (
    <div className="chart domain-chart">
      <MapFrame label="Domain" x={x} y={y} picture={picture} legendWidth={12} />
      <div className="map-caption">
        {marking.length > 0 ? (
          <span className="marked">The part in red is what the message for line {marking[0].line} is about.</span>
        ) : (
          <span className="muted readout">
            {parts.length > 0
              ? `Parts of the boundary: ${[...new Set(boundary.flatMap(({ names }) => names))].join(', ')}`
              : 'The boundary has no named parts.'}
          </span>
        )}
      </div>
    </div>
  );
}

/** The region of the text as it now stands, solved or not, with the names of its boundary's parts. */
export function Domain(): ReactElement | null {
  const boundary = useRun(({ review }) => review?.boundary);
  return boundary ? <Drawing boundary={boundary} /> : null;
}
