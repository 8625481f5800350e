/** The pinned run: one that was on show, or the one that a `study pin` line stands for. */
import { proxy } from 'comlink';
import type { Batch } from '../../../workers/protocol.js';
import type { Attachments } from '../../files/link.js';
import { removeStudy, setStudy, studyIn, withoutStudies } from '../../language/edit-requests.js';
import { setParameter } from '../../language/index.js';
import type { Plan, Verdict } from '../../run/events.js';
import { edit, useDocument } from '../document/store.js';
import { startRecording, withFrame, type Recording } from '../solver/recording.js';
import { isUnderWay, useRun, type Phase } from '../solver/store.js';
import { chooseView, useChoices } from '../views/choices.js';
import { messageOf, onWorker } from './pool.js';
import { PINNED_VIEW, usePinned } from './store.js';
import { followTurn } from './turn.js';

interface Subject {
  readonly text: string;
  readonly files?: Attachments;
}

const UNFINISHED = 'It has not reached its end, and is not checked.';

/** The words of the line that the pinned run belongs to, if it has one. */
let line: string | undefined;
/** A pinned run that is still under way on the page's own solver. */
let growing: Subject | undefined;
/** A run that is still to be solved. */
let owed: Subject | undefined;
let halt = new AbortController();
let free = false;

const labelOf = (words: string | undefined): string => words?.replace(/^\S+\s*/, '') ?? '';

const doubtOf = (verdict: Verdict): string | undefined =>
  verdict.kind === 'invalid'
    ? 'With these values the text has an error.'
    : 'message' in verdict
      ? verdict.message
      : undefined;

const doubtAbout = (phase: Phase): string | undefined => (phase.kind === 'done' ? doubtOf(phase.verdict) : UNFINISHED);

function release(): void {
  halt.abort();
  line = growing = owed = undefined;
  usePinned.setState({}, true);
}

function showMaps({ space }: Plan): void {
  if (space.length > 1) chooseView('main', PINNED_VIEW);
}

async function solveOwed(): Promise<void> {
  if (!owed || !free) return;
  const { text, files } = owed;
  const { signal } = (halt = new AbortController());
  let plan: Plan | undefined;
  let recording: Recording | undefined;
  let doubt: string | undefined;
  const receive = ({ events }: Batch): void => {
    for (const event of events) {
      if (event.type === 'reviewed') plan = event.review.plan;
      if (event.type === 'pass') recording = plan && startRecording(text, plan);
      if (event.type === 'frame') recording = recording && withFrame(recording, event);
      if (event.type === 'done') doubt = doubtOf(event.verdict);
    }
  };
  try {
    await onWorker(files, signal, async (api) => {
      await api.connect(proxy(receive));
      await api.solve(0, text, false);
    });
  } catch (fault) {
    if (signal.aborted) return;
    doubt = `The solver crashed. ${messageOf(fault)}`;
  }
  owed = undefined;
  usePinned.setState({ recording: recording?.frames.length ? recording : undefined, doubt });
}

/** A line that is not the pinned run's own, from a link or typed, is solved. With its line, the pinned run goes. */
function adopt(): void {
  const { review, reviewedText: text, files } = useRun.getState();
  if (!review?.plan || text !== useDocument.getState().text) return;
  const set = review.studies?.find(({ kind }) => kind === 'pin')?.trials[0].variation.set;
  const words = set && studyIn(text, 'pin');
  if (words === line) return;
  release();
  if (!set) return;
  line = words;
  const pinned = Object.entries(set).reduce((own, [name, value]) => setParameter(own, name, value), text);
  owed = { text: withoutStudies(pinned), files };
  usePinned.setState({ label: labelOf(words) });
  if (!useChoices.getState().cards.main) showMaps(review.plan);
  void solveOwed();
}

/** A run that was pinned while under way is kept up with, until it ends. If the problem changes first, the pool solves it. */
function keepUp(): void {
  const { shown, phase, text } = useRun.getState();
  if (growing === undefined || !shown) return;
  if (withoutStudies(text) !== growing.text) {
    [owed, growing] = [growing, undefined];
    return usePinned.setState({ doubt: UNFINISHED });
  }
  if (shown.text === text) usePinned.setState({ recording: shown });
  if (isUnderWay(useRun.getState())) return;
  growing = undefined;
  usePinned.setState({ doubt: doubtAbout(phase) });
}

export function followPin(): void {
  useDocument.subscribe(({ opening }, before) => opening !== before.opening && release());
  useRun.subscribe(({ review, shown, phase }, before) => {
    if (review !== before.review) adopt();
    if (shown !== before.shown || (phase !== before.phase && phase.kind === 'stopped')) keepUp();
  });
  followTurn((given) => {
    free = given;
    if (free) void solveOwed();
    else halt.abort();
  });
  adopt();
}

/** Keeps the run on show, and writes its parameters into the text. */
export function pin(): void {
  const { shown, outline, phase, text: solved, files } = useRun.getState();
  const underWay = isUnderWay(useRun.getState());
  if (!shown) return;
  release();
  const values = outline?.sliders.map(({ name, value }) => `${name} = ${Number(value.toPrecision(15))}`).join(', ');
  if (underWay) growing = { text: withoutStudies(solved), files };
  if (values) line = `pin ${values}`;
  usePinned.setState({
    label: values ?? '',
    recording: shown.text === solved ? shown : undefined,
    doubt: underWay ? undefined : doubtAbout(phase),
  });
  showMaps(shown.plan);
  if (values) edit((text) => setStudy(text, 'pin', values), 'command');
}

export function unpin(): void {
  document.querySelector<HTMLElement>('.results')?.focus();
  release();
  edit((text) => removeStudy(text, 'pin'), 'command');
}
