import type { Data } from 'plotly.js';
import { useEffect, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { escapeHtml } from '../format.js';
import { useTypeScale } from '../shell/presenting.js';
import type { Axis } from './axis.js';
import { FONT } from './Chart.js';
import { usePalette } from './palette.js';
import { usePlot, type Figure, type Library } from './usePlot.js';

type Triple<T> = readonly [x: T, y: T, z: T];

export interface Model {
  readonly traces: Data[];
  readonly axes: Triple<Axis>;
  /** The lengths of the box's sides as drawn. */
  readonly sides: Triple<number>;
  /** Where the camera starts, and how far below the box's middle it looks. */
  readonly eye: Triple<number>;
  readonly dip: number;
}

interface SceneProps {
  readonly label: string;
  /** Memoised: each new one is drawn. */
  readonly model: Model;
  /** Stands to the right of the plot. */
  readonly legend?: ReactNode;
  /** The view's own controls. */
  readonly children?: ReactNode;
}

const loadLibrary = (): Library => import('./surface.js');

const xyz = ([x, y, z]: Triple<number>): { x: number; y: number; z: number } => ({ x, y, z });

function hasWebGl(): boolean {
  const context = document.createElement('canvas').getContext('webgl');
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return context !== null;
}

function Stage({ label, model, onLost }: Pick<SceneProps, 'label' | 'model'> & { onLost: () => void }): ReactElement {
  const palette = usePalette();
  const scale = useTypeScale();
  const figure = useMemo<Figure>(() => {
    const [xaxis, yaxis, zaxis] = model.axes.map(({ title, range }): object => ({
      title: { text: escapeHtml(title) },
      range: [...range],
      gridcolor: palette.rule,
      zeroline: false,
      showspikes: false,
      nticks: 5,
      exponentformat: 'e',
    }));
    const camera = { eye: xyz(model.eye), center: xyz([0, 0, -model.dip]) };
    return {
      data: model.traces,
      layout: {
        margin: { l: 0, r: 0, t: 0, b: 0 },
        font: { family: FONT, size: 11 * scale, color: palette.muted },
        paper_bgcolor: 'transparent',
        // Keeps the user's camera from one drawing to the next.
        uirevision: 'kept',
        scene: { xaxis, yaxis, zaxis, aspectratio: xyz(model.sides), camera },
      },
    };
  }, [model, palette, scale]);
  const [library] = useState(loadLibrary);
  const element = usePlot(library, figure);
  useEffect(() => {
    const plot = element.current;
    plot?.addEventListener('webglcontextlost', onLost, true);
    return () => plot?.removeEventListener('webglcontextlost', onLost, true);
  }, [element, onLost]);
  return (
    <div className="chart-area">
      <div ref={element} className="plot" role="img" aria-label={label} />
    </div>
  );
}

/** A plot on three axes, which the user may turn. It needs WebGL. */
export function Scene({ label, model, legend, children }: SceneProps): ReactElement {
  const [drawable, setDrawable] = useState(hasWebGl);
  if (!drawable) {
    return (
      <div className="placeholder" role="alert">
        <p>This view needs WebGL, which the browser has lost or switched off. The flat views work without it.</p>
        <button className="outlined" onClick={() => setDrawable(hasWebGl())}>
          Draw again
        </button>
      </div>
    );
  }
  return (
    <div className="chart">
      <div className="chart-bar">{children}</div>
      <div className="scene">
        <Stage label={label} model={model} onLost={() => setDrawable(false)} />
        {legend}
      </div>
    </div>
  );
}
