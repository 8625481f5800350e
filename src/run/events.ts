import type { BoundaryStroke } from '../engines/plane/domain/check.js';
import type { Field } from '../field/field.js';
import type { Diagnostic } from '../language/diagnostic.js';
import type { Refinable } from '../language/requests.js';
import type { Files, Outline, Plot } from '../problem/problem.js';
import type { Norms, SolveResult } from './result.js';
import type { Solution, StudyPlan, Variation } from './study/types.js';

/** What is known of a text before it is solved. */
export interface Review {
  readonly outline: Outline;
  readonly diagnostics: readonly Diagnostic[];
  /** The boundary of a `domain`, with the names of its parts, whenever its shapes or its file are sound; and that of a box when a diagnostic highlights some of it. */
  readonly boundary?: readonly BoundaryStroke[];
  /** Absent when the text is invalid. */
  readonly plan?: Plan;
  /** Every method and every stepper, with the reason why it does not apply, if the text is sound enough to tell. */
  readonly methods: readonly MenuEntry[];
  readonly steppers: readonly MenuEntry[];
  /** With a plan: the runs of each `study` line, which a run of the text does not make, and what a convergence study could refine. */
  readonly studies?: readonly StudyPlan[];
  readonly refinable?: readonly Refinable[];
}

export interface MenuEntry {
  readonly name: string;
  readonly summary: string;
  readonly objection?: string;
  readonly options: readonly { readonly name: string; readonly help: string; readonly words: readonly string[] }[];
}

export interface Plan {
  readonly method: string;
  /** A few words, such as "B-spline collocation". */
  readonly methodTitle: string;
  /** Why this method, as a clause: "it is a second-order parabolic equation in one dimension". */
  readonly reason: string;
  readonly stepper?: string;
  readonly space: readonly { readonly name: string; readonly from: number; readonly to: number }[];
  /** Absent in a steady problem. */
  readonly time?: { readonly from: number; readonly to: number };
  readonly outputTimes: readonly number[];
  readonly unknowns: readonly { readonly name: string; readonly varies: boolean; readonly hasExact: boolean }[];
  /** The text's reports, then the method's own figures. */
  readonly reports: readonly string[];
  /** The components of `Frame.plotted`. */
  readonly plots: readonly Pick<Plot, 'label' | 'range' | 'colour'>[];
  /** The relative tolerance as the user would quote it, or the absolute one where that is zero. */
  readonly tolerance: number;
}

/** The solution at one time, or after one refinement of a steady problem. Its buffers are its own, and may be transferred. */
export interface Frame {
  /** Null in a steady problem, whose frames are its refinements in order. */
  readonly t: number | null;
  readonly field: Field;
  /** The exact solution, resolved to plotting accuracy on cells of its own; zero for an unknown that has none. */
  readonly exact?: Field;
  /** For each cell, its share of the spatial error as a multiple of the tolerance, and its degree. */
  readonly indicators: Float64Array;
  readonly degrees: Uint8Array;
  readonly dofs: number;
  /** L2 norm of the error as far as this run alone can tell; a `checked` event gives the whole error. */
  readonly estimate: number;
  /** The L2 error that the tolerance allows at this time, for the unknown with the largest estimate. */
  readonly allowed: number;
  /** By unknown; undefined where there is no exact solution. */
  readonly errors: readonly (Norms | undefined)[];
  /** In the order of `Plan.reports`. */
  readonly reports: readonly number[];
  /** The formulas of the `plot` lines, on cells of their own. */
  readonly plotted?: Field;
  /** On a plane mesh: x and y of each equation's flux in turn, unless all are constant multiples of −∇u. */
  readonly flux?: Field;
  /** As in `Snapshot`. */
  readonly flow?: Field;
  readonly continuous?: Uint8Array;
  /** Of an iterative linear solver in a steady problem: the norm of the residual at each iteration so far. */
  readonly residuals?: Float64Array;
  /** With SIP, also the largest change in each iteration. */
  readonly changes?: Float64Array;
  /** The solve on this mesh is still going on: the estimate is NaN, and the next frame replaces this one. */
  readonly unfinished?: boolean;
}

/** One accepted step or refinement. The object is reused, and holds only until the run is resumed. */
export interface StepEvent {
  readonly type: 'step';
  readonly t: number | null;
  /** Of this pass, from 0 to 1. */
  readonly progress: number;
  /** 0 in a steady problem. */
  readonly stepSize: number;
  readonly order: number;
  readonly dofs: number;
  /** The frame at the end of this step, made on demand: for pause and single step. */
  frame(): Frame;
}

export type Verdict =
  /** `estimate` is the largest over the output times. */
  | { readonly kind: 'within'; readonly estimate: number }
  /** `verify off`: only local errors were controlled. */
  | { readonly kind: 'unchecked'; readonly estimate: number }
  | { readonly kind: 'missed'; readonly message: string; readonly holdsUntil?: number }
  | { readonly kind: 'failed'; readonly message: string; readonly holdsUntil?: number }
  | { readonly kind: 'invalid' };

/**
 * A run yields `reviewed`; then, if the text is valid, one or more passes; then `done`.
 * If a method that was chosen automatically breaks down, `reviewed` comes again with the next one's plan.
 * A pass is `pass`, its `step`s and `frame`s in order of time, and, unless the check is off, `checking`s and `checked`.
 */
export type RunEvent =
  | { readonly type: 'reviewed'; readonly review: Review }
  /** The frames and steps that follow replace all earlier ones. `reason` says why, from the second pass on. */
  | { readonly type: 'pass'; readonly reason?: string }
  | StepEvent
  | { readonly type: 'frame'; readonly frame: Frame }
  | { readonly type: 'warning'; readonly diagnostic: Diagnostic }
  /** Yielded at each step of the checking run, so that it too can be paused and stopped. */
  | { readonly type: 'checking'; readonly progress: number }
  /** The estimate of the whole error, and what the tolerance allows, at increasing times. */
  | {
      readonly type: 'checked';
      readonly times: readonly number[];
      readonly estimates: readonly number[];
      readonly allowed: readonly number[];
    }
  /** `result.diagnostics` holds all of them, earlier warnings included. */
  | {
      readonly type: 'done';
      readonly result: SolveResult;
      readonly verdict: Verdict;
      readonly solutions?: readonly Solution[];
    };

export interface RunOptions {
  /** Values that replace those of the named `param`s. */
  readonly set?: Readonly<Record<string, number>>;
  /** Attached files by name, such as the mesh of a `domain mesh` line. A `Map` will do. */
  readonly files?: Files;
  /** Whether to yield `frame` events: some hundreds a pass at most, the first at the start time. Default: false. */
  readonly frames?: boolean;
  /** Whether `done` has the `solutions` at the output times. Default: false. */
  readonly solutions?: boolean;
  /** For one run of a study. */
  readonly variation?: Variation;
}
