import { useLayoutEffect, useRef, type ReactElement, type ReactNode, type RefObject } from 'react';
import type { Plan } from '../../run/events.js';
import { counted, formatNumber } from '../format.js';
import { Icon, type IconName } from '../shell/Icon.js';
import { pauseRun, runOrResume, stepRun, stopRun } from './controller.js';
import { isUnderWay, useRun } from './store.js';
import { summarise, type Summary } from './summary.js';

const ICONS: Record<Summary['tone'], IconName> = { busy: 'clock', good: 'check', warning: 'warning', error: 'error' };

/** A line must not break at the minus of 1e-5. */
const unbroken = (text: string): ReactNode =>
  text.split(/(\d[\d.]*e-\d+)/).map((part, i) =>
    i % 2 ? (
      <span key={i} className="readout">
        {part}
      </span>
    ) : (
      part
    ),
  );

export function SummaryText({ tone, headline, detail = '' }: Summary): ReactElement {
  return (
    <>
      <strong className={tone}>
        <Icon name={ICONS[tone]} />
        {unbroken(headline)}
      </strong>{' '}
      {unbroken(detail)}
    </>
  );
}

/** A long verdict keeps its room while the next run is under way, or the plots would shake under a moving slider. */
export function useKeptHeight(): RefObject<HTMLElement | null> {
  const phase = useRun((state) => state.phase);
  const underWay = useRun(isUnderWay);
  const footer = useRef<HTMLElement>(null);
  const settledHeight = useRef(0);
  useLayoutEffect(() => {
    if (!footer.current) return;
    footer.current.style.setProperty('--kept-height', `${underWay ? settledHeight.current : 0}px`);
    if (!underWay) settledHeight.current = footer.current.offsetHeight;
  }, [underWay, phase]);
  return footer;
}

const describe = ({ method, methodTitle, stepper, reason }: Plan): string =>
  `${methodTitle} (${stepper ? `${method}, ${stepper}` : method}), because ${reason}.`;

/** Which method ran and why, the verdict, and the controls of the run. */
export function StatusLine(): ReactElement {
  const state = useRun();
  const { phase, paused, progress, steps, review } = state;
  const underWay = isUnderWay(state);
  const running = underWay && !paused;
  const summary = summarise(state);
  const percent = Math.round(100 * (phase.kind === 'done' ? 1 : progress));
  const work = [
    steps > 0 && review?.plan?.time && counted(steps, 'step'),
    phase.kind === 'done' && `${formatNumber(phase.seconds, 2)} s`,
  ];

  const footer = useKeptHeight();

  return (
    <footer ref={footer} className="status-line" data-phase={phase.kind}>
      <div className="progress" role="progressbar" aria-label="Progress of the run" aria-valuenow={percent}>
        <div style={{ width: `${percent}%` }} />
      </div>
      <div className="run-controls" role="group" aria-label="Solver">
        <button className="run" onClick={running ? pauseRun : runOrResume}>
          <Icon name={running ? 'pause' : 'run'} />
          {running ? 'Pause' : paused ? 'Resume' : 'Run'}
        </button>
        <button title="Take one step of the solver" onClick={stepRun}>
          <Icon name="step" />
          Step
        </button>
        <button disabled={!underWay} onClick={stopRun}>
          <Icon name="stop" />
          Stop
        </button>
      </div>
      <div className="status" role="status" aria-label="Verdict">
        <p>
          <SummaryText {...summary} />
        </p>
        {review?.plan && <p className="muted">{describe(review.plan)}</p>}
      </div>
      {review?.plan && <span className="work muted">{work.filter(Boolean).join(' · ')}</span>}
    </footer>
  );
}
