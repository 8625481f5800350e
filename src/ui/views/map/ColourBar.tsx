import { memo, type ReactElement } from 'react';
import { formatNumber } from '../../format.js';
import { stopsOf, type ColourScale, type Shades } from './colours.js';
import { shareIn } from './sheet.js';
import { ticksOf, type Tick } from './ticks.js';

interface ColourBarProps {
  readonly scale: ColourScale;
  /** Those of a contour plot. */
  readonly bands?: Shades;
  /** Default: round numbers. */
  readonly ticks?: readonly Tick[];
  readonly height: number;
}

const PIXELS_A_TICK = 36;

/** The room that a bar and its numbers take, in pixels. */
export const colourBarWidth = ({ range }: ColourScale): number =>
  34 + 8.5 * Math.max(4, ...ticksOf(range, 10).map(({ text }) => text.length));

export const ColourBar = memo(function ColourBar({ scale, bands, ticks, height }: ColourBarProps): ReactElement {
  const { range } = scale;
  const percent = (value: number): string => `${100 * shareIn(range, value)}%`;
  const stops = bands
    ? bands.colours.map((colour, k) => `${colour} 0 ${percent(bands.from + (k + 1) * bands.step)}`)
    : stopsOf(scale).map(([, colour]) => colour);
  return (
    <div
      className="colour-bar"
      role="img"
      aria-label={`Colours from ${formatNumber(range[0], 12)} to ${formatNumber(range[1], 12)}`}
      style={{ height, background: `linear-gradient(to top, ${stops.join(', ')})` }}
    >
      {(ticks ?? ticksOf(range, Math.min(10, height / PIXELS_A_TICK))).map(({ value, text }) => (
        <span key={value} style={{ bottom: percent(value) }}>
          {text}
        </span>
      ))}
    </div>
  );
});
