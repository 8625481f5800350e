/** Studies as plain data, so that their runs can be shared out among workers. */
import type { Field } from '../../field/field.js';
import type { Refinable } from '../../language/index.js';

type Settings = Readonly<Record<string, number | string>>;

/** How one run departs from the text. */
export interface Variation {
  readonly set?: Readonly<Record<string, number>>;
  /** The text's own options stay if it names the same one, but for those in `without`. */
  readonly method?: { readonly name: string; readonly options?: Settings };
  readonly stepper?: { readonly name: string; readonly options?: Settings };
  readonly without?: readonly string[];
  /** Intervals along each variable. */
  readonly mesh?: number;
  readonly tolerance?: number;
  readonly verify?: boolean;
  /** Leaves out the text's mesh, stepper and solver, and the options of its method. */
  readonly afresh?: boolean;
}

export interface Trial {
  /** The curve that it belongs to: a method's name in a race. */
  readonly series: string;
  /** The mesh, degree, step, tolerance or parameter. */
  readonly value: number;
  readonly variation: Variation;
  /** It is stopped after this long. */
  readonly seconds: number;
  /** It is pointless if this earlier trial did not finish with time to spare: see `worthRunning`. */
  readonly after?: number;
  /** Its time matters, so a short run is repeated once the code is warm. */
  readonly timed?: boolean;
  /** It only serves to measure the others, and has no row. */
  readonly reference?: boolean;
}

export interface StudyPlan {
  readonly kind: 'convergence' | 'race' | 'sweep' | 'pin';
  readonly title: string;
  readonly line: number;
  /** What a trial's `value` is, and whether an axis of it should be logarithmic. */
  readonly varied: { readonly name: string; readonly log: boolean; readonly refined?: Refinable };
  /** What errors are measured against. */
  readonly against?: 'exact' | 'next' | 'reference';
  readonly reports: readonly string[];
  readonly trials: readonly Trial[];
}

/** The solution at an output time. */
export interface Solution {
  readonly t: number | null;
  readonly field: Field;
  /** As in `Snapshot`. */
  readonly nodal?: boolean;
  readonly slope?: Field;
}

/** All figures are for the end time. */
export interface TrialResult {
  readonly status: 'ok' | 'invalid' | 'failed' | 'too slow' | 'skipped';
  /** Why it is not `ok`, or a warning that it missed its tolerance. */
  readonly message?: string;
  readonly seconds?: number;
  readonly dofs?: number;
  readonly steps?: number;
  readonly estimate?: number;
  /** The largest L2 error of the unknowns that have an exact solution. */
  readonly error?: number;
  /** In the order of `StudyPlan.reports`. */
  readonly reports?: readonly number[];
  /** Absent in a sweep. */
  readonly solution?: Solution;
}

export interface StudyRow extends Omit<TrialResult, 'solution' | 'reports'> {
  readonly series: string;
  readonly value: number;
  /** The observed order since the row above; for degrees, the factor by which the error falls with each. */
  readonly order?: number;
  readonly reports?: Readonly<Record<string, number>>;
}

export interface StudyTable extends Omit<StudyPlan, 'trials'> {
  /** Those of the trials that have ended. */
  readonly rows: readonly StudyRow[];
  /** The least squares line: log error = intercept + slope · log value, or slope · value for degrees. Logarithms are natural. */
  readonly fit?: { readonly slope: number; readonly intercept: number; readonly from: number; readonly to: number };
  /** The finding, in a sentence or two. */
  readonly summary: string;
}
