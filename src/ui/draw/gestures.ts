/** Turns a gesture into one edit of the text, or into the reason why it cannot be made. */
import { create } from 'zustand';
import { Refusal, Script, type Edit } from '../../language/drawing/script.js';
import { edit, useDocument } from '../document/store.js';

interface Step {
  readonly before: string;
  readonly after: string;
  readonly gesture: symbol;
}

interface GestureState {
  /** About the last gesture. It stands until the text changes. */
  readonly said: { readonly message: string; readonly refused: boolean } | undefined;
  /** A touch screen has no editor to keep a history, so the panel keeps its own. */
  readonly steps: readonly Step[];
}

export const useGestures = create<GestureState>(() => ({ said: undefined, steps: [] }));

export const hush = (): void => useGestures.setState({ said: undefined });

useDocument.subscribe(({ text, opening }, before) => {
  if (opening !== before.opening) useGestures.setState({ steps: [] });
  if (text !== before.text) hush();
});

/** Edits in a row with the same `gesture` are undone together. Returns whether it applied. */
export function perform(make: (script: Script) => Edit, gesture = Symbol()): boolean {
  const before = useDocument.getState().text;
  try {
    const { text, remark } = make(new Script(before));
    edit(() => text, 'command', gesture);
    const { steps } = useGestures.getState();
    const last = steps.at(-1);
    const continued = last?.gesture === gesture && last.after === before;
    const step = { before: continued ? last.before : before, after: text, gesture };
    useGestures.setState({
      said: remark === undefined ? undefined : { message: remark, refused: false },
      steps: text === before ? steps : [...steps.slice(0, continued ? -1 : undefined), step],
    });
    return true;
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    useGestures.setState({ said: { message: thrown.message, refused: true } });
    return false;
  }
}

/** Takes back the gesture that led to the present text. */
export function undoGesture(): void {
  const { steps } = useGestures.getState();
  const index = steps.findLastIndex(({ after }) => after === useDocument.getState().text);
  if (index < 0) return;
  edit(() => steps[index].before, 'command');
  useGestures.setState({ steps: steps.slice(0, index) });
}
