import type { Counts } from '../task.js';

const WINDOW = 20_000;

/** Tells a run that will never end from one that is merely long, by its progress over many steps. */
export class Pace {
  private mark: { readonly steps: number; readonly rejections: number; readonly elapsed: number };

  constructor(
    private readonly counts: Counts,
    private readonly length: number,
  ) {
    this.mark = { steps: counts.steps, rejections: counts.rejections, elapsed: 0 };
  }

  hasStalled(elapsed: number): boolean {
    const { counts, mark } = this;
    if (counts.steps - mark.steps < WINDOW) return false;
    this.mark = { steps: counts.steps, rejections: counts.rejections, elapsed };
    const covered = elapsed - mark.elapsed;
    // An equation that switches back and forth has a large share of its steps rejected.
    const chatters =
      counts.rejections - mark.rejections > 0.15 * WINDOW && (WINDOW * (this.length - elapsed)) / covered > 1e6;
    return chatters || covered < 1e-4 * elapsed;
  }
}
