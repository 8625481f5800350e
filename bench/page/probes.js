// These functions run in the page, so each must stand alone.

/** @typedef {{ drawings: number[], tasks: PerformanceEntry[], firstDrawing?: number }} Seen */

/** Keeps `window.seen`: the times at which the solution was drawn anew, and the long tasks. */
export function watchPage() {
  /** @type {Seen} */
  const seen = { drawings: [], tasks: [] };
  Object.assign(window, { seen });
  new PerformanceObserver((list) => seen.tasks.push(...list.getEntries())).observe({ type: 'longtask' });

  // A drawing counts once the browser has painted it.
  const drawn = () => {
    seen.firstDrawing ??= Date.now();
    requestAnimationFrame(() => setTimeout(() => seen.drawings.push(performance.now())));
  };
  const canvas = CanvasRenderingContext2D.prototype;
  canvas.putImageData = new Proxy(Reflect.get(canvas, 'putImageData'), {
    apply(put, context, args) {
      if (context.canvas.closest('[aria-label="Heat map"]')) drawn();
      return Reflect.apply(put, context, args);
    },
  });
  let curve = '';
  new MutationObserver(() => {
    const now = document.querySelector('[aria-label="Solution"] .js-line')?.getAttribute('d') ?? '';
    if (now && now !== curve) drawn();
    curve = now;
  }).observe(document, { subtree: true, attributeFilter: ['d'] });
}

/**
 * Moves a slider to and fro, and returns the milliseconds from each move to its plot. A run in time has its plot before
 * its check ends, and the next move does not wait for that. A steady run's plot is that of its last mesh.
 * @param {{ name: string, moves: number, steady?: boolean, pause?: number }} drag
 */
export async function dragSlider({ name, moves, steady = false, pause = 100 }) {
  const { drawings } = /** @type {Seen} */ (Reflect.get(window, 'seen'));
  const slider = document.querySelector(`input[aria-label="${name}"]`);
  const status = document.querySelector('footer[data-phase]');
  if (!(slider instanceof HTMLInputElement) || !status) throw new Error(`There is no slider ${name}.`);
  const [middle, stride] = [slider.valueAsNumber, Math.ceil(Number(slider.max) / 100)];
  const times = [];
  for (let move = 0; move < moves; move++) {
    const [began, before] = [performance.now(), drawings.length];
    // React notices only a value that is set past its own accessor.
    Reflect.set(HTMLInputElement.prototype, 'value', middle + stride * [1, 2, -1, -2][move % 4], slider);
    slider.dispatchEvent(new Event('input', { bubbles: true }));
    while (drawings.length === before || (steady && status.getAttribute('data-phase') !== 'done')) {
      if (performance.now() > began + 60_000) throw new Error(`The slider ${name} draws nothing.`);
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
    times.push(drawings[steady ? drawings.length - 1 : before] - began);
  }
  return times;
}

/** The longest task, and the drawings a second, from a moment on. Tasks under 50 ms are not reported. @param {number} since */
export function activitySince(since) {
  const { tasks, drawings } = /** @type {Seen} */ (Reflect.get(window, 'seen'));
  return {
    longest: Math.max(0, ...tasks.filter(({ startTime }) => startTime >= since).map(({ duration }) => duration)),
    rate: (1000 * drawings.filter((time) => time >= since).length) / (performance.now() - since),
  };
}

/** When the solution was first drawn, by the clock of the requests. */
export const firstDrawing = () => /** @type {Seen} */ (Reflect.get(window, 'seen')).firstDrawing ?? 0;
