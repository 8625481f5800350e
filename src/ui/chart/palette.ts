import type { Colour } from '../../language/index.js';
import { useTheme, type Theme } from '../shell/theme.js';

export type Hue = Exclude<Colour, 'viridis' | 'magma' | 'coolwarm'>;

export interface Palette {
  readonly ink: string;
  readonly muted: string;
  readonly grid: string;
  readonly rule: string;
  readonly paper: string;
  /** After Okabe and Ito, "Color Universal Design", adjusted for contrast with each background. */
  readonly series: readonly string[];
  /** The colours that a `plot` line may name. */
  readonly hues: Readonly<Record<Hue, string>>;
}

const PALETTES: Record<Theme, Palette> = {
  light: {
    ink: '#1b2330',
    muted: '#566070',
    grid: '#eceff3',
    rule: '#c3cad4',
    paper: '#ffffff',
    series: ['#0072b2', '#d55e00', '#009e73', '#b85f94', '#b88400', '#3d9fd6', '#6b7482'],
    hues: {
      blue: '#0072b2',
      orange: '#d96f00',
      green: '#1a8a3c',
      red: '#c9222b',
      purple: '#7d3fb5',
      teal: '#008a8f',
      brown: '#85532a',
      grey: '#5d6674',
    },
  },
  dark: {
    ink: '#e6eaf0',
    muted: '#a3adbb',
    grid: '#262d39',
    rule: '#465062',
    paper: '#191e27',
    series: ['#56b4e9', '#f0a030', '#2cc59a', '#e095c0', '#f0e442', '#f07a45', '#a3adbb'],
    hues: {
      blue: '#56b4e9',
      orange: '#f0a030',
      green: '#5ccb6e',
      red: '#ff6b6b',
      purple: '#bd93f5',
      teal: '#35cfd0',
      brown: '#c99a6b',
      grey: '#b4bdc9',
    },
  },
};

export const usePalette = (): Palette => PALETTES[useTheme((state) => state.theme)];

export const seriesColour = ({ series }: Palette, index: number): string => series[index % series.length];

/** A curve has one colour only, so a scale gives the hue that it is known by. */
const hueOf = (colour: Colour): Hue =>
  colour === 'viridis' ? 'teal' : colour === 'magma' ? 'purple' : colour === 'coolwarm' ? 'red' : colour;

export const curveColour = (palette: Palette, { index, colour }: { index: number; colour?: Colour }): string =>
  colour ? palette.hues[hueOf(colour)] : seriesColour(palette, index);
