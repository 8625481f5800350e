import type { Attachments } from '../src/files/link.js';
import type { Frame, RunEvent } from '../src/run/events.js';
import type { StudyPlan, StudyTable, TrialResult } from '../src/run/study/types.js';

/** One accepted step, kept for the plots of step size, order and unknowns. */
export interface StepSample {
  readonly type: 'sample';
  readonly t: number;
  readonly stepSize: number;
  readonly order: number;
  readonly dofs: number;
}

export interface FrameEvent {
  readonly type: 'frame';
  readonly frame: Frame;
  readonly bytes: number;
}

/** A run's events as the page gets them: steps are thinned to samples, and progress is summed up in the batch. */
export type BatchEvent = Exclude<RunEvent, { type: 'step' | 'checking' | 'frame' }> | StepSample | FrameEvent;

export interface Batch {
  /** The number that the run was started with. */
  readonly run: number;
  readonly events: readonly BatchEvent[];
  /** Of the present pass or of its check, from 0 to 1. */
  readonly progress: number;
  readonly checking: boolean;
  /** Accepted steps of the present pass. */
  readonly steps: number;
  /** The run has come to rest, after `pause` or `step`. */
  readonly resting: boolean;
}

/** The next batch is held back until this one is answered. */
export type BatchSink = (batch: Batch) => void | Promise<void>;

export interface SolverApi {
  /** The worker takes the Web Lock named `lifeline` for as long as it lives. False where the browser has no such locks. */
  connect(sink: BatchSink, lifeline?: string): Promise<boolean>;
  /** The files of all later runs. They are sent once, since a mesh is parsed once for each array that holds it. */
  attach(files: Attachments): void;
  /** Resolves when the run has ended or was stopped. With `stepwise` it rests after its first step. */
  solve(run: number, text: string, stepwise: boolean): Promise<void>;
  pause(): void;
  resume(): void;
  step(): void;
  stop(): void;
  /** Makes one run of a study, unless the run `before` it in its series shows that to be pointless. It ends only with the worker. */
  trial(
    text: string,
    plan: StudyPlan,
    index: number,
    before: TrialResult | undefined,
    onProgress: (share: number) => void,
  ): Promise<TrialResult>;
  /** Measuring one solution against another is too much work for the page. */
  tabulate(plan: StudyPlan, results: readonly (TrialResult | undefined)[]): Promise<StudyTable>;
}
