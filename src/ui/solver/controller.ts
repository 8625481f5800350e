import type { Batch, BatchEvent } from '../../../workers/protocol.js';
import type { Attachments } from '../../files/link.js';
import type { Plan } from '../../run/events.js';
import { useDocument } from '../document/store.js';
import { hold, replay, resetPlayback, showLatest, suitTimeAxis, usePlayback } from '../playback/store.js';
import { SolverClient } from './client.js';
import { causeOf } from './crash.js';
import { reached, startRecording, withFrame, type Recording } from './recording.js';
import { crashOf, FRESH_RUN, isUnderWay, useRun, type RunState } from './store.js';

const TYPING_PAUSE_MS = 300;
/** While a slider moves, a run gets this long to reach the plots before the next value supersedes it. */
const SLIDER_GRACE_MS = 500;

interface Attempt {
  readonly text: string;
  readonly files: Attachments;
  readonly startedAt: number;
  /** Play it from the start once it has a frame; else it takes over when it has reached the time on show. */
  replays: boolean;
  recording?: Recording;
  onShow: boolean;
  plan?: Plan;
  /** Why the next pass is made, if another method has taken over. */
  handover?: string;
}

let attempt: Attempt | undefined;
let scheduled: { readonly timer: ReturnType<typeof setTimeout>; readonly bySlider: boolean } | undefined;

const client = new SolverClient({
  batch: receive,
  crash(message) {
    useRun.setState({ phase: { kind: 'crashed', cause: causeOf(message), message }, paused: false });
    present(true);
  },
});

function unschedule(): void {
  clearTimeout(scheduled?.timer);
  scheduled = undefined;
}

function start(replays: boolean, stepwise = false): void {
  unschedule();
  const { text, files, awaited } = useDocument.getState();
  attempt = { text, files, startedAt: performance.now(), replays, onShow: false };
  useRun.setState({ text, files, phase: { kind: 'solving' }, paused: stepwise, progress: 0, steps: 0 });
  if (awaited) client.stop();
  else client.solve(text, files, stepwise);
}

/** Notes an event in the attempt, and returns what it changes on the page. */
function absorb(current: Attempt, state: RunState, event: BatchEvent): Partial<RunState> {
  if (event.type === 'reviewed') {
    const { review } = event;
    current.handover =
      current.plan && review.plan && `${current.plan.method} broke down, so ${review.plan.method} takes over.`;
    current.plan = review.plan;
    const outline = review.plan || !state.shown ? review.outline : state.outline;
    return { review, reviewedText: current.text, diagnostics: review.diagnostics, outline };
  }
  if (event.type === 'warning') return { diagnostics: [...state.diagnostics, event.diagnostic] };
  if (event.type === 'pass') {
    const ownReports = state.review?.outline.names.filter(({ role }) => role === 'report').length;
    current.recording = current.plan && {
      ...startRecording(current.text, current.plan),
      files: current.files,
      ownReports,
    };
    current.onShow = false;
    const reason = event.reason ?? current.handover;
    current.handover = undefined;
    return { phase: { kind: 'solving', reason } };
  }
  const { recording } = current;
  if (event.type === 'done') {
    const { outputs, diagnostics, stats } = event.result;
    current.recording = recording && { ...recording, outputs };
    return { diagnostics, paused: false, phase: { kind: 'done', verdict: event.verdict, seconds: stats.seconds } };
  }
  if (!recording) return {};
  if (event.type === 'frame') current.recording = withFrame(recording, event);
  if (event.type === 'sample') current.recording = { ...recording, steps: [...recording.steps, event] };
  if (event.type === 'checked') current.recording = { ...recording, checked: event };
  return {};
}

function receive({ events, progress, checking, steps, resting }: Batch): void {
  if (!attempt) return;
  let state: RunState = { ...useRun.getState(), progress, steps };
  for (const event of events) state = { ...state, ...absorb(attempt, state, event) };
  if (checking && state.phase.kind === 'solving') state = { ...state, phase: { kind: 'checking' } };
  useRun.setState(state);

  present(resting || checking || !isUnderWay(state));
  if (resting && state.paused && !checking) showLatest();
  if (scheduled?.bySlider && (attempt.onShow || !isUnderWay(state))) start(false);
}

/** Puts the attempt on the plots, unless that would take them back from the time on show and more is to come. */
function present(nothingToWaitFor: boolean): void {
  if (!attempt?.recording?.frames.length) return;
  const { recording, replays, onShow } = attempt;
  const { shown } = useRun.getState();
  const alike = shown !== undefined && !shown.plan.time === !recording.plan.time;
  const behind = alike && reached(recording) < Math.min(usePlayback.getState().at, reached(shown));
  if (behind && !onShow && !replays && !nothingToWaitFor) return;
  attempt.onShow = true;
  attempt.replays = false;
  useRun.setState({ shown: recording });
  if (replays || (shown ? !alike : !usePlayback.getState().pinned)) replay();
  if (recording !== shown && reached(recording) === recording.plan.time?.to) suitTimeAxis(recording);
}

/** A text with a time in its link rests there; any other plays from its start. */
function startOpened(): void {
  const { openedView } = useDocument.getState();
  useRun.setState(FRESH_RUN);
  resetPlayback(openedView);
  start(openedView.at === undefined);
}

/** Solves the text now, and again whenever it changes. If it `tookPageDown` last time, it waits for Run or an edit. */
export function followDocument(tookPageDown = false): void {
  useDocument.subscribe(({ text, files, awaited, opening, cause }, before) => {
    if (opening !== before.opening) return startOpened();
    if (awaited !== before.awaited && crashOf(useRun.getState()) === 'page') return;
    if (files !== before.files) return start(true);
    if (text === before.text) return;
    unschedule();
    const replays = (): boolean => !usePlayback.getState().pinned;
    if (cause === 'command') return start(replays());
    if (cause === 'typing' || cause === 'undo') {
      scheduled = { timer: setTimeout(() => start(replays()), TYPING_PAUSE_MS), bySlider: false };
      return;
    }
    hold();
    if (!attempt || attempt.onShow || !isUnderWay(useRun.getState())) return start(false);
    attempt.replays = false;
    const grace = attempt.startedAt + SLIDER_GRACE_MS - performance.now();
    scheduled = { timer: setTimeout(() => start(false), grace), bySlider: true };
  });
  addEventListener('online', () => crashOf(useRun.getState()) === 'loading' && start(true));
  if (tookPageDown) useRun.setState({ phase: { kind: 'crashed', cause: 'page', message: '' } });
  else startOpened();
}

/** Resumes a paused run, or solves from the start. */
export function runOrResume(): void {
  if (!useRun.getState().paused) return start(true);
  useRun.setState({ paused: false });
  usePlayback.setState({ playing: Number.isFinite(usePlayback.getState().at), pinned: false });
  client.steer('resume');
}

export function pauseRun(): void {
  useRun.setState({ paused: true });
  client.steer('pause');
}

/** Takes one step and rests. A run that has ended starts again. */
export function stepRun(): void {
  if (!isUnderWay(useRun.getState())) return start(true, true);
  useRun.setState({ paused: true });
  client.steer('step');
}

export function stopRun(): void {
  unschedule();
  client.stop();
  useRun.setState({ phase: { kind: 'stopped' }, paused: false });
  present(true);
}
