import { create } from 'zustand';
import type { Attachments } from '../../files/link.js';
import type { Diagnostic } from '../../language/index.js';
import type { Outline } from '../../problem/problem.js';
import type { Review, Verdict } from '../../run/events.js';
import type { CrashCause } from './crash.js';
import type { Recording } from './recording.js';

export type Phase =
  | { readonly kind: 'solving'; readonly reason?: string }
  | { readonly kind: 'checking' }
  | { readonly kind: 'done'; readonly verdict: Verdict; readonly seconds: number }
  | { readonly kind: 'stopped' }
  | { readonly kind: 'crashed'; readonly cause: CrashCause; readonly message: string };

export interface RunState {
  /** The text of the latest run, and its files. */
  readonly text: string;
  readonly files?: Attachments;
  readonly phase: Phase;
  readonly paused: boolean;
  readonly progress: number;
  readonly steps: number;
  /** The latest review, the text that it is of, and all that has been said about that text since. */
  readonly review: Review | undefined;
  readonly reviewedText: string | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** Of the last text that was valid, if one was. */
  readonly outline: Outline | undefined;
  /** What the plots show. It has a frame at least, and may be of an earlier text or pass. */
  readonly shown: Recording | undefined;
}

export const FRESH_RUN: RunState = {
  text: '',
  phase: { kind: 'solving' },
  paused: false,
  progress: 0,
  steps: 0,
  review: undefined,
  reviewedText: undefined,
  diagnostics: [],
  outline: undefined,
  shown: undefined,
};

export const useRun = create<RunState>(() => FRESH_RUN);

export const isUnderWay = ({ phase }: RunState): boolean => phase.kind === 'solving' || phase.kind === 'checking';

export const crashOf = ({ phase }: RunState): CrashCause | undefined =>
  phase.kind === 'crashed' ? phase.cause : undefined;

/** The plots are of another text or other files than those last run, and nothing is on its way to replace them. */
export const isStale = (state: RunState): boolean =>
  state.shown !== undefined &&
  (state.shown.text !== state.text || state.shown.files !== state.files) &&
  !isUnderWay(state);
