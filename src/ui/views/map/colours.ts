import { useMemo } from 'react';
import type { Colour } from '../../../language/index.js';
import { usePalette, type Palette } from '../../chart/palette.js';
import { axisRange, type Range } from '../../chart/range.js';
import type { Look } from '../unknowns.js';
import { between, clamp } from './sheet.js';
import { multiplesIn, roundStep } from './ticks.js';

/** Viridis, of van der Walt and Smith: its lightness rises evenly, also to the colour-blind. */
const SEQUENTIAL = [
  0x440154, 0x482475, 0x414487, 0x355f8d, 0x2a788e, 0x21918c, 0x22a884, 0x44bf70, 0x7ad151, 0xbddf26, 0xfde725,
];
/** Magma, of the same authors. */
const MAGMA = [
  0x000004, 0x140e36, 0x3b0f70, 0x641a80, 0x8c2981, 0xb73779, 0xde4968, 0xf7705c, 0xfe9f6d, 0xfecf92, 0xfcfdbf,
];
/** Blue through white to red, after Brewer's RdBu, which is as safe. */
const DIVERGING = [0x134b87, 0x327cb7, 0x6bacd1, 0xc2ddec, 0xf5f4f2, 0xfbccb4, 0xe48066, 0xc43b3c, 0x8a0b25];

export const NAMED_SCALES = { viridis: SEQUENTIAL, magma: MAGMA, coolwarm: DIVERGING };

const SHADES = 511;
/** A dip across zero by less than this share of the field's size is an undershoot, not a second sign. */
const UNDERSHOOT = 0.03;
/** Values this share of a step past a round number do not move the scale's end to the next. */
const SLACK = 0.05;
const MOST_BANDS = 16;

export interface ColourScale {
  readonly range: Range;
  /** White stands for zero, and equal sizes of either sign are equally dark. */
  readonly diverging: boolean;
  /** Evenly spaced colours, in place of the usual ones. */
  readonly stops?: readonly number[];
}

/** The ends are round numbers, so that they seldom move while frames arrive. `signed` makes it diverge in any case. */
export function scaleFor(extent: Range, signed = false): ColourScale {
  const size = Math.max(-extent[0], extent[1]);
  if (signed && size > 0) {
    const { range } = scaleFor([-size, size]);
    return { range, diverging: true };
  }
  const varies = extent[1] - extent[0] > 1e-11 * size && extent[0] < extent[1];
  const [low, high] = varies ? extent : axisRange(extent);
  const diverging = Math.min(-low, high) > UNDERSHOOT * Math.max(-low, high);
  const step = roundStep([low, high], 20);
  return { range: [step * Math.floor(low / step + SLACK), step * Math.ceil(high / step - SLACK) + 0], diverging };
}

function stopsFor(colour: Colour, { paper, hues }: Palette): number[] {
  if (colour === 'viridis' || colour === 'magma' || colour === 'coolwarm') return NAMED_SCALES[colour];
  return [paper, hues[colour]].map((hex) => Number.parseInt(hex.slice(1), 16));
}

/** The same object for as long as the scale is the same. A range that the text asks for is taken as it is. */
export function useColourScale(extent: Range, signed = false, { range, colour }: Look = {}): ColourScale {
  const palette = usePalette();
  const usual = scaleFor(range ?? extent, signed);
  const [low, high] = range ?? usual.range;
  const diverging = usual.diverging && (!colour || colour === 'coolwarm');
  return useMemo(
    () => ({ range: [low, high], diverging, stops: colour && stopsFor(colour, palette) }),
    [low, high, diverging, colour, palette],
  );
}

/** Red, green and blue. Values past the scale's ends get the colour of the end. */
function channelsOf(scale: ColourScale, value: number): number[] {
  const { range, diverging, stops = diverging ? DIVERGING : SEQUENTIAL } = scale;
  const [low, high] = range;
  const share = diverging ? 0.5 + value / (2 * Math.max(-low, high)) : (value - low) / (high - low);
  const place = clamp(share, [0, 1]) * (stops.length - 1);
  const before = Math.min(Math.floor(place), stops.length - 2);
  return [16, 8, 0].map((shift) =>
    Math.round(between([(stops[before] >> shift) & 255, (stops[before + 1] >> shift) & 255], place - before)),
  );
}

export const colourOf = (scale: ColourScale, value: number): string => `rgb(${channelsOf(scale, value).join(',')})`;

/** Colours at even shares of the range, as Plotly and CSS take them. */
export const stopsOf = (scale: ColourScale): [share: number, colour: string][] =>
  Array.from({ length: 41 }, (_, k) => [k / 40, colourOf(scale, between(scale.range, k / 40))]);

/** Cuts a range into equal parts, each of one colour. */
export interface Shades {
  readonly from: number;
  readonly step: number;
  readonly colours: readonly string[];
  /** The same colours as the pixels of an image. */
  readonly pixels: Uint32Array;
}

export function shadesFrom(scale: ColourScale, from: number, step: number, count: number): Shades {
  const middles = Array.from({ length: count }, (_, k) => from + (k + 0.5) * step);
  const bytes = Uint8Array.from(middles.flatMap((value) => [...channelsOf(scale, value), 255]));
  return { from, step, colours: middles.map((value) => colourOf(scale, value)), pixels: new Uint32Array(bytes.buffer) };
}

export const smoothShades = (scale: ColourScale): Shades =>
  shadesFrom(scale, scale.range[0], (scale.range[1] - scale.range[0]) / SHADES, SHADES);

/** The bands between contours at round values. */
export function bandedShades(scale: ColourScale): Shades {
  const [low, high] = scale.range;
  const step = roundStep(scale.range, MOST_BANDS);
  const edges = multiplesIn([low - 0.999 * step, high + 0.999 * step], step);
  return shadesFrom(scale, edges[0], step, edges.length - 1);
}

/** NaN becomes transparent. */
export function colourIn(values: Float64Array, { from, step, pixels }: Shades, out: Uint32Array): void {
  const [last, perStep] = [pixels.length - 1, 1 / step];
  for (let i = 0; i < out.length; i++) {
    const shade = (values[i] - from) * perStep;
    out[i] = shade >= last ? pixels[last] : shade > 0 ? pixels[shade | 0] : shade <= 0 ? pixels[0] : 0;
  }
}

const RIM = new Uint32Array(Uint8Array.of(128, 136, 148, 170).buffer)[0];

/** Draws a grey rim round the domain, without which a white zero could not be told from a hole. */
export function outline(pixels: Uint32Array, width: number): void {
  const inside = (i: number): boolean => i >= 0 && i < pixels.length && pixels[i] !== 0 && pixels[i] !== RIM;
  for (let i = pixels.indexOf(0); i >= 0 && i < pixels.length; i++) {
    if (pixels[i] !== 0) continue;
    const column = i % width;
    const beside = (column > 0 && inside(i - 1)) || (column < width - 1 && inside(i + 1));
    if (beside || inside(i - width) || inside(i + width)) pixels[i] = RIM;
  }
}
