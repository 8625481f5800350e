/** The state of a run in words. */
import type { Verdict } from '../../run/events.js';
import { counted, formatError } from '../format.js';
import { explainCrash } from './crash.js';
import type { RunState } from './store.js';

export interface Summary {
  readonly tone: 'busy' | 'good' | 'warning' | 'error';
  readonly headline: string;
  readonly detail?: string;
}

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

export function summarise(state: RunState): Summary {
  const { phase, paused } = state;
  if (phase.kind === 'done') return summariseVerdict(phase.verdict, state);
  if (phase.kind === 'stopped') {
    return { tone: 'warning', headline: 'Stopped.', detail: 'What is shown has not been checked.' };
  }
  if (phase.kind === 'crashed') return { tone: 'error', ...explainCrash(phase.cause, phase.message) };
  if (phase.kind === 'checking') {
    return { tone: 'busy', headline: paused ? 'Paused while checking.' : 'Checking the answer…' };
  }
  if (paused) return { tone: 'busy', headline: 'Paused.' };
  return { tone: 'busy', headline: phase.reason ? 'Solving again…' : 'Solving…', detail: phase.reason };
}
