import type { Config, Data, Layout, PlotlyHTMLElement, PlotRelayoutEvent } from 'plotly.js';
import { useEffect, useRef, useState, type RefObject } from 'react';
import { wait } from '../wait.js';
import { noteFirstPlot } from './firstPlot.js';

export type Library = Promise<typeof import('./plotly.js')>;

export interface Figure {
  readonly data: Data[];
  readonly layout: Partial<Layout>;
  /** It stands beside something more important that moves, and takes less of the page's time. */
  readonly minor?: boolean;
}

interface Listeners {
  readonly relayout?: (change: PlotRelayoutEvent) => void;
  readonly doubleClick?: () => void;
}

const LONGEST_REST_MS = 200;
/** A minor figure rests this many times as long as it took to draw. */
const MINOR_REST = 8;
/** A plot beside the main one is minor, and lets that reach the screen first. */
const HEAD_START_MS = 50;

const CONFIG: Partial<Config> = {
  displayModeBar: false,
  doubleClick: false,
  showTips: false,
  showAxisRangeEntryBoxes: false,
};

const AT_ONCE = { mode: 'immediate', transition: { duration: 0 }, frame: { duration: 0, redraw: false } } as const;

let lastTurn = Promise.resolve();

/** Resolves in a task of its own, after all earlier turns, so that clicks and keys get in between any two drawings. */
const takeTurn = (): Promise<void> => (lastTurn = lastTurn.then(() => wait(0)));

/** All of a figure but the points of its curves; undefined if it has more than curves. */
function frameworkOf(data: readonly Data[], layout: Partial<Layout>): string | undefined {
  if (data.some(({ type }) => type !== 'scatter')) return undefined;
  return JSON.stringify([data.map((trace) => ({ ...trace, x: undefined, y: undefined })), layout]);
}

/** Draws the latest figure into one element: one drawing at a time, and none under a drag, which it would break off.
 * The element has the attribute `data-due` for as long as it is behind. */
class Painter {
  figure: Figure | undefined;
  listeners: Listeners = {};
  private due = false;
  private busy = false;
  private dragged = false;
  private listening = false;
  private framework: string | undefined;
  private readonly lifetime = new AbortController();
  private readonly sizes = new ResizeObserver(() => this.request());

  constructor(
    private readonly element: HTMLElement,
    private readonly library: Library,
    private readonly fail: (fault: unknown) => void,
  ) {
    const { signal } = this.lifetime;
    const release = (): void => {
      if (!this.dragged) return;
      this.dragged = false;
      // Plotly ends its drag on the mouse event that follows this one.
      setTimeout(() => this.due && this.request());
    };
    element.addEventListener('pointerdown', () => (this.dragged = true), { signal });
    addEventListener('pointerup', release, { signal });
    addEventListener('pointercancel', release, { signal });
    this.sizes.observe(element);
  }

  request(): void {
    this.due = true;
    this.element.toggleAttribute('data-due', true);
    if (!this.busy) this.paint().catch(this.fail);
  }

  dispose(): void {
    this.lifetime.abort();
    this.sizes.disconnect();
    this.library.then(({ Plotly }) => Plotly.purge(this.element)).catch(() => undefined);
  }

  private async paint(): Promise<void> {
    this.busy = true;
    const { Plotly } = await this.library;
    const beside = this.element.closest('.cards:not(.of-1) > .card:not(.main)') !== null;
    while (this.due) {
      if (beside) await wait(HEAD_START_MS);
      await takeTurn();
      if (!this.figure || this.dragged || this.lifetime.signal.aborted) break;
      this.due = false;
      const { clientWidth: width, clientHeight: height } = this.element;
      if (width < 100 || height < 70) break;
      const [{ data, minor }, layout] = [this.figure, { ...this.figure.layout, width, height }];
      const [began, before] = [performance.now(), this.framework];
      this.framework = frameworkOf(data, layout);
      const curvesOnly = this.framework !== undefined && this.framework === before;
      // Plotly writes into what it is given. Its animation leaves the axes alone, which take most of a drawing's time.
      const traces = data.map((trace) => ({ ...trace }));
      await (
        curvesOnly
          ? Plotly.animate(this.element, { data: traces }, AT_ONCE)
          : Plotly.react(this.element, traces, structuredClone(layout), CONFIG).then((plot) => this.listen(plot))
      ).catch((fault: unknown) => {
        if (!this.lifetime.signal.aborted) throw fault;
      });
      this.element.toggleAttribute('data-due', this.due);
      // On a slow machine a plot skips figures, and leaves the page half of the time. An animation has waited for the screen.
      const rest = beside || minor ? MINOR_REST : curvesOnly ? 0 : 1;
      await wait(Math.min(LONGEST_REST_MS, rest * (performance.now() - began)));
    }
    this.element.toggleAttribute('data-due', this.due);
    this.busy = false;
  }

  private listen(plot: PlotlyHTMLElement): void {
    if (this.listening || this.lifetime.signal.aborted) return;
    this.listening = true;
    plot.on('plotly_relayout', (change) => {
      this.framework = undefined;
      this.listeners.relayout?.(change);
    });
    plot.on('plotly_doubleclick', () => this.listeners.doubleClick?.());
    noteFirstPlot();
  }
}

/** Keeps a Plotly figure in the element that gets the returned ref. It is drawn again when `figure` is a new object. */
export function usePlot(library: Library, figure: Figure, listeners: Listeners = {}): RefObject<HTMLDivElement | null> {
  const element = useRef<HTMLDivElement>(null);
  const painter = useRef<Painter>(undefined);
  const [fault, setFault] = useState<unknown>();
  if (fault) throw fault;

  useEffect(() => {
    const made = element.current ? new Painter(element.current, library, setFault) : undefined;
    painter.current = made;
    return () => made?.dispose();
  }, [library]);
  useEffect(() => {
    if (painter.current) painter.current.listeners = listeners;
  });
  useEffect(() => {
    if (!painter.current) return;
    painter.current.figure = figure;
    painter.current.request();
  }, [figure]);
  return element;
}
