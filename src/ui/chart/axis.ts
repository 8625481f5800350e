import type { LayoutAxis } from 'plotly.js';
import { escapeHtml, formatError, formatNumber } from '../format.js';
import type { Palette } from './palette.js';
import type { Range } from './range.js';

export interface Axis {
  /** Plain text. */
  readonly title: string;
  readonly range: Range;
  readonly log?: boolean;
  /** Ticks at whole numbers only. */
  readonly whole?: boolean;
}

/** Some powers of ten; within two decades, some of their multiples too. */
export function logTicks([low, high]: Range): number[] {
  const decades = Math.log10(high / low);
  if (!Number.isFinite(decades)) return [];
  const every = Math.ceil(decades / 5.01);
  const ticks: number[] = [];
  for (let power = every * Math.floor(Math.log10(low) / every); power <= Math.log10(high) + 1e-9; power += every) {
    for (const digit of decades < 1.3 ? [1, 2, 5] : decades < 1.99 ? [1, 3] : [1])
      ticks.push(Number(`${digit}e${power}`));
  }
  return ticks.filter((tick) => tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9));
}

function tickTexts(ticks: readonly number[]): string[] {
  const plain = ticks.every((tick) => tick >= 0.01 && tick <= 1e4);
  return ticks.map((tick) => (plain || tick === 1 ? String(tick) : formatError(tick)));
}

/** The room in pixels for an upright axis. Plotly's own automatic margins would change from frame to frame. */
export function widthOf({ range: [low, high], log }: Axis): number {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const lastPlace = Math.floor(Math.log10((high - low) / 3));
  const digits = Math.floor(Math.log10(size)) - lastPlace + 1;
  const inFull = Math.max(1, Math.floor(Math.log10(size)) + 1) + (lastPlace < 0 ? 1 - lastPlace : 0);
  const characters = log
    ? formatNumber(low, 1).length
    : Number(low < 0) + (size > 2e-5 && size < 1e5 ? inFull + Number(size >= 1e4) : digits + 5);
  return 32 + 8 * Math.min(16, Math.max(4, characters || 0));
}

export function layoutAxis({ title, range, log, whole }: Axis, palette: Palette, scale = 1): Partial<LayoutAxis> {
  const [low, high] = range;
  const ticks = log ? logTicks(range) : [];
  return {
    title: { text: escapeHtml(title), standoff: 6, font: { size: 14 * scale } },
    type: log ? 'log' : 'linear',
    range: log ? [Math.log10(low), Math.log10(high)] : [low, high],
    exponentformat: 'e',
    minexponent: 4,
    gridcolor: palette.grid,
    linecolor: palette.rule,
    tickcolor: palette.rule,
    ticks: 'outside',
    ticklen: 4,
    tickangle: 0,
    showline: true,
    layer: 'below traces',
    zeroline: false,
    ...(ticks.length > 1 && { tickvals: ticks, ticktext: tickTexts(ticks) }),
    ...(whole && high - low < 13 && { dtick: high - low < 6.5 ? 1 : 2, tick0: 0 }),
  };
}
