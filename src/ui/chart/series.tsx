import type { Data, ScatterData } from 'plotly.js';
import { useMemo, type ReactElement } from 'react';
import { escapeHtml } from '../format.js';
import { useSetting } from '../views/choices.js';
import type { Range } from './range.js';

export type Stroke = 'solid' | 'dash' | 'dot' | 'points';

export interface Key {
  /** Plain text. */
  readonly name: string;
  readonly colour: string;
  readonly stroke?: Stroke;
}

export interface Series extends Key {
  readonly x: number[];
  readonly y: number[];
  /** The name of a series that it is to be compared with, and so is magnified with. */
  readonly partner?: string;
  /** The part of the vertical axis that the text asks to see it on. */
  readonly range?: Range;
}

const DASHES: Record<Stroke, string> = { solid: '', dash: '6 4', dot: '2 3', points: '0 7' };

export function traceOf({ name, colour, stroke = 'solid', x, y }: Series, extra: Partial<ScatterData> = {}): Data {
  const dash = stroke === 'points' ? 'solid' : stroke;
  return {
    type: 'scatter',
    name: escapeHtml(name),
    x,
    y,
    mode: stroke === 'points' || x.length === 1 ? 'markers' : 'lines',
    hovertemplate: '%{fullData.name}: %{y:.6~g} at %{x:.6~g}<extra></extra>',
    ...extra,
    line: { color: colour, width: stroke === 'solid' ? 2.25 : 1.5, dash, ...extra.line },
    marker: { color: colour, size: 6, ...extra.marker },
  };
}

/** A trace with its lines, markers and colour bar's type enlarged, for the back of a hall. */
export function bolder(trace: Data, scale: number): Data {
  if (trace.type === 'heatmap' && 'colorbar' in trace)
    return { ...trace, colorbar: { ...trace.colorbar, tickfont: { size: 12 * scale } } };
  if (trace.type !== 'scatter') return trace;
  const { line, marker } = trace as Partial<ScatterData>;
  return {
    ...trace,
    line: { ...line, width: scale * (line?.width ?? 2) },
    marker: { ...marker, ...(typeof marker?.size === 'number' && { size: scale * marker.size }) },
  };
}

export interface Hiding {
  readonly hidden: ReadonlySet<string>;
  readonly toggle: (name: string) => void;
}

/** The series that the user has switched off in a legend. */
export function useHiding(): Hiding {
  const [names, setNames] = useSetting('hidden');
  const hidden = useMemo(() => new Set(names), [names]);
  const toggle = (name: string): void =>
    setNames(hidden.has(name) ? [...hidden].filter((other) => other !== name) : [...hidden, name]);
  return { hidden, toggle };
}

interface LegendProps {
  readonly keys: readonly Key[];
  readonly hiding: Hiding;
  /** Shown after each name. */
  readonly values?: readonly (string | undefined)[];
}

export function Legend({ keys, hiding, values }: LegendProps): ReactElement {
  return (
    <>
      {keys.map(({ name, colour, stroke = 'solid' }, i) => (
        <button
          key={name}
          className="key"
          title="Show or hide"
          aria-pressed={!hiding.hidden.has(name)}
          onClick={() => hiding.toggle(name)}
        >
          <svg viewBox="0 0 20 8" aria-hidden="true">
            <path
              d="M3 4h15"
              stroke={colour}
              strokeWidth={stroke === 'points' ? 4.5 : 2.25}
              strokeLinecap={stroke === 'points' ? 'round' : 'butt'}
              strokeDasharray={DASHES[stroke]}
            />
          </svg>
          {name}
          {values?.[i] !== undefined && <span className="readout">{values[i]}</span>}
        </button>
      ))}
    </>
  );
}
