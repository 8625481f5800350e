import { useLayoutEffect, useRef, type ReactElement } from 'react';
import type { Plan, Verdict } from '../../run/events.js';
import { counted, formatError, formatNumber } from '../format.js';
import { Icon, type IconName } from '../shell/Icon.js';
import { pauseRun, runOrResume, stepRun, stopRun } from './controller.js';
import { isUnderWay, useRun, type RunState } from './store.js';

interface Summary {
  readonly tone: 'busy' | 'good' | 'warning' | 'error';
  readonly headline: string;
  readonly detail?: string;
}

const ICONS: Record<Summary['tone'], IconName> = { busy: 'clock', good: 'check', warning: 'warning', error: 'error' };

function summariseVerdict(verdict: Verdict, { review, diagnostics }: RunState): Summary {
  if (verdict.kind === 'invalid') {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const detail = errors[0] && `Line ${errors[0].line}: ${errors[0].message}`;
    return { tone: 'error', headline: `Not solved: ${counted(errors.length, 'error')} in the text.`, detail };
  }
  if (verdict.kind === 'failed') return { tone: 'error', headline: 'The solver gave up.', detail: verdict.message };
  if (verdict.kind === 'missed') return { tone: 'warning', headline: 'Tolerance not met.', detail: verdict.message };
  const estimate = formatError(verdict.estimate);
  if (verdict.kind === 'unchecked') {
    return { tone: 'warning', headline: 'Solved, not checked.', detail: `Local error estimate ${estimate}.` };
  }
  const warnings = diagnostics.length > 0 ? ` See ${counted(diagnostics.length, 'warning')} under the text.` : '';
  const tolerance = review?.plan?.tolerance ?? NaN;
  const scale = verdict.estimate > tolerance ? '; the tolerance scales with the solution and the domain' : '';
  return {
    tone: 'good',
    headline: `Within tolerance ${formatError(tolerance)}.`,
    detail: `Estimated error ${estimate}${scale}.${warnings}`,
  };
}

function summarise(state: RunState): Summary {
  const { phase, paused } = state;
  if (phase.kind === 'done') return summariseVerdict(phase.verdict, state);
  if (phase.kind === 'stopped') {
    return { tone: 'warning', headline: 'Stopped.', detail: 'What is shown has not been checked.' };
  }
  if (phase.kind === 'crashed') {
    const cause = phase.message ? ` (${phase.message})` : '';
    const detail = `It has been replaced, and your text is safe. Press Run to try again.${cause}`;
    return { tone: 'error', headline: 'The solver crashed.', detail };
  }
  if (phase.kind === 'checking') {
    return { tone: 'busy', headline: paused ? 'Paused while checking.' : 'Checking the answer…' };
  }
  if (paused) return { tone: 'busy', headline: 'Paused.' };
  return { tone: 'busy', headline: phase.reason ? 'Solving again…' : 'Solving…', detail: phase.reason };
}

const describe = ({ method, methodTitle, stepper, reason }: Plan): string =>
  `${methodTitle} (${stepper ? `${method}, ${stepper}` : method}), because ${reason}.`;

/** Which method ran and why, the verdict, and the controls of the run. */
export function StatusLine(): ReactElement {
  const state = useRun();
  const { phase, paused, progress, steps, review } = state;
  const underWay = isUnderWay(state);
  const running = underWay && !paused;
  const { tone, headline, detail } = summarise(state);
  const percent = Math.round(100 * (phase.kind === 'done' ? 1 : progress));
  const work = [
    steps > 0 && review?.plan?.time && counted(steps, 'step'),
    phase.kind === 'done' && `${formatNumber(phase.seconds, 2)} s`,
  ];

  // A long verdict keeps its room while the next run is under way, or the plots would shake under a moving slider.
  const footer = useRef<HTMLElement>(null);
  const settledHeight = useRef(0);
  useLayoutEffect(() => {
    if (!footer.current) return;
    footer.current.style.setProperty('--kept-height', `${underWay ? settledHeight.current : 0}px`);
    if (!underWay) settledHeight.current = footer.current.offsetHeight;
  }, [underWay, phase]);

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
          <strong className={tone}>
            <Icon name={ICONS[tone]} />
            {headline}
          </strong>{' '}
          {detail}
        </p>
        {review?.plan && <p className="muted">{describe(review.plan)}</p>}
      </div>
      {review?.plan && <span className="work muted">{work.filter(Boolean).join(' · ')}</span>}
    </footer>
  );
}
