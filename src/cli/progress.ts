import type { RunEvent } from '../run/events.js';

export interface ProgressLine {
  show(event: RunEvent): void;
  clear(): void;
}

interface Terminal {
  readonly columns: number;
  write(text: string): unknown;
}

const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 20;
const ERASE_LINE = '\r\x1b[K';

function bar(progress: number): string {
  const share = Math.min(1, Math.max(0, progress));
  const filled = '#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
  return `[${filled}] ${String(Math.floor(100 * share)).padStart(3)}%`;
}

/** One line that is drawn over itself. A run that ends before the first redraw shows none. */
export function progressLine(terminal: Terminal, now: () => number = () => performance.now()): ProgressLine {
  let drawnAt = now();
  let visible = false;
  let pass = 0;
  return {
    show(event) {
      if (event.type === 'pass') pass++;
      if (event.type !== 'step' && event.type !== 'checking') return;
      if (now() - drawnAt < REDRAW_MILLISECONDS) return;
      const parts = [bar(event.progress)];
      if (event.type === 'checking') parts.push('checking');
      else {
        parts.push(pass > 1 ? `solving again (pass ${pass})` : 'solving');
        if (event.t !== null) parts.push(`t = ${event.t.toPrecision(4)}`);
        parts.push(`${event.dofs} unknowns`);
      }
      // A line that wrapped could not be erased.
      terminal.write(ERASE_LINE + parts.join('  ').slice(0, (terminal.columns || 80) - 1));
      drawnAt = now();
      visible = true;
    },
    clear() {
      if (visible) terminal.write(ERASE_LINE);
      visible = false;
    },
  };
}
