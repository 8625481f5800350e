import { useTheme, type Theme } from '../shell/theme.js';

export interface Palette {
  readonly ink: string;
  readonly muted: string;
  readonly grid: string;
  readonly rule: string;
  readonly paper: string;
  /** After Okabe and Ito, "Color Universal Design", adjusted for contrast with each background. */
  readonly series: readonly string[];
}

const PALETTES: Record<Theme, Palette> = {
  light: {
    ink: '#1b2330',
    muted: '#566070',
    grid: '#eceff3',
    rule: '#c3cad4',
    paper: '#ffffff',
    series: ['#0072b2', '#d55e00', '#009e73', '#b85f94', '#b88400', '#3d9fd6', '#6b7482'],
  },
  dark: {
    ink: '#e6eaf0',
    muted: '#a3adbb',
    grid: '#262d39',
    rule: '#465062',
    paper: '#191e27',
    series: ['#56b4e9', '#f0a030', '#2cc59a', '#e095c0', '#f0e442', '#f07a45', '#a3adbb'],
  },
};

export const usePalette = (): Palette => PALETTES[useTheme((state) => state.theme)];

export const seriesColour = ({ series }: Palette, index: number): string => series[index % series.length];
