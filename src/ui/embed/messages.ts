import { setParameter } from '../../language/index.js';
import { edit, useDocument } from '../document/store.js';
import { togglePlayback, usePlayback } from '../playback/store.js';
import { isUnderWay, useRun, type RunState } from '../solver/store.js';
import { summarise } from '../solver/summary.js';
import { isAddressed, PROTOCOL, readCommand, type Command } from './commands.js';

/** Commands that come before the first plot wait for it, up to this many. */
const MOST_WAITING = 100;

/** Any origin may hear it: the page that embeds the view wrote its address, and so knows the problem. */
export function tell(message: object): void {
  if (parent !== window) parent.postMessage({ fluxion: PROTOCOL, ...message }, '*');
}

function readiness({ outline, shown }: RunState): object {
  const parameters = outline?.sliders.map(({ name, value, ranged, min, max }) => ({
    name,
    value,
    ...(ranged && { min, max }),
  }));
  return { type: 'ready', title: outline?.title ?? null, parameters, time: shown?.plan.time ?? null };
}

function outcome(state: RunState): object {
  const { headline, detail = '' } = summarise(state);
  const message = `${headline} ${detail}`.trim();
  const { phase } = state;
  if (phase.kind !== 'done' || phase.verdict.kind === 'invalid' || phase.verdict.kind === 'failed')
    return { type: 'error', message };
  return { type: 'solved', withinTolerance: summarise(state).tone === 'good', message };
}

function obey(command: Command): object {
  if (command.type === 'hello') return readiness(useRun.getState());
  if (command.type === 'set') edit((text) => setParameter(text, command.name, command.value), 'message');
  else if (command.type === 'seek') usePlayback.setState({ at: command.t, playing: false, pinned: true, sought: true });
  else if (usePlayback.getState().playing !== (command.type === 'play')) togglePlayback();
  return { type: 'ok' };
}

function answer(message: Record<string, unknown>): void {
  const state = useRun.getState();
  const id = typeof message.id === 'string' || typeof message.id === 'number' ? { id: message.id } : {};
  if (!state.shown) return tell({ ...outcome(state), type: 'error', ...id });
  const command = readCommand(message, state.outline?.sliders ?? [], state.shown.plan.time);
  tell({ ...(command.type === 'error' ? command : obey(command)), ...id });
}

/** Takes commands from the embedding page, and tells it when the view is ready and how each run ends. */
export function startMessages(): void {
  const waiting: Record<string, unknown>[] = [];
  const isSettled = (state: RunState): boolean => state.shown !== undefined || !isUnderWay(state);

  addEventListener('message', ({ source, data }: MessageEvent<unknown>) => {
    if (source !== parent || parent === window || !isAddressed(data)) return;
    if (useDocument.getState().opening === 0) tell({ type: 'error', message: 'This view has no problem to show.' });
    else if (isSettled(useRun.getState()) && waiting.length === 0) answer(data);
    else if (waiting.length < MOST_WAITING) waiting.push(data);
    else tell({ type: 'error', message: 'Too many commands came before "ready".' });
  });

  useRun.subscribe((state, before) => {
    const [appeared, ended] = [state.shown && !before.shown, !isUnderWay(state) && state.phase !== before.phase];
    if (!appeared && !ended) return;
    // The controller is in the middle of a batch, which a command must not interrupt.
    queueMicrotask(() => {
      if (appeared) tell(readiness(state));
      if (ended) queueMicrotask(() => tell(outcome(state)));
      waiting.splice(0).forEach(answer);
    });
  });
}
