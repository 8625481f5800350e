import type { Diagnostic, Place } from '../language/diagnostic.js';
import type { Colour, Refinable } from '../language/requests.js';
import type { Axis, Expr } from '../symbolic/index.js';

/**
 * A checked problem: all that an engine needs, and no syntax.
 *
 * Every `Expr` is scalar, with definitions, vectors, `grad`, `div`, `lap`, `dn`, `noise` and `exact(...)` written out.
 * Parameters stay `parameter` nodes. Only the `fluxForm`s hold `held` derivatives.
 */
export interface Problem {
  /** Axes 0, 1, 2. Empty for an ODE system; the bounding box when there is a `region`. */
  readonly space: readonly SpaceVariable[];
  /** Absent in a steady problem. */
  readonly time?: Interval;
  readonly coordinates: 'cartesian' | 'cylindrical' | 'polar' | 'spherical';
  readonly region?: Region;
  /** Values of the `parameter` nodes, by index. */
  readonly parameters: Float64Array;
  readonly parameterNames: readonly string[];
  readonly unknowns: readonly Unknown[];
  /** One an unknown, and in the order of the unknowns: each is paired with the unknown that it governs. */
  readonly equations: readonly Equation[];
  readonly conditions: readonly Condition[];
  readonly interfaces: readonly InterfaceCondition[];
  readonly reports: readonly Report[];
  readonly plots: readonly Plot[];
  readonly studies: readonly Study[];
  /** The scalar `let`s that take no arguments and that an option names, such as `monitor=curvature`. */
  readonly definitions: ReadonlyMap<string, Expr>;
  /** Increasing, within the time span, and ending with the end time. Empty in a steady problem. */
  readonly outputTimes: readonly number[];
  readonly steering: Steering;
  readonly traits: Traits;
}

export interface Interval {
  readonly from: number;
  readonly to: number;
  readonly place: Place;
}

export interface SpaceVariable extends Interval {
  readonly name: string;
  readonly periodic: boolean;
}

export type Shape = { readonly cut: boolean; readonly name?: string; readonly place: Place } & (
  | { readonly kind: 'polygon'; readonly corners: readonly (readonly [number, number])[] }
  | { readonly kind: 'disk'; readonly centre: readonly [number, number]; readonly radius: number }
);

/** Shapes are joined or cut from left to right. With a mesh file the bounds in `space` are NaN until it is read. */
export type Region = { readonly place: Place } & (
  { readonly kind: 'shapes'; readonly shapes: readonly Shape[] } | { readonly kind: 'file'; readonly file: string }
);

/** A formula that the text gives for something. */
export interface Given {
  readonly value: Expr;
  readonly place: Place;
}

export interface Unknown {
  readonly name: string;
  /** `u(x, t)`, `V(t)` or `c()`. With no space variable every unknown is `time` or `constant`. */
  readonly kind: 'field' | 'time' | 'constant';
  /** The highest derivatives that the equations take of it. */
  readonly spaceOrder: number;
  readonly timeOrder: number;
  /** In space and time, free of unknowns; take it at the start time. A history with no `at t = ...` gives it too. */
  readonly initial?: Given;
  /** The initial u_t, for second order in time. */
  readonly initialRate?: Given;
  readonly history?: Given;
  readonly guess?: Given;
  readonly exact?: Given;
  /** The place of its `keep u >= 0`. */
  readonly kept?: Place;
  /** Where it is declared or first used. */
  readonly place: Place;
}

export interface Equation {
  /** Left side less right side. */
  readonly residual: Expr;
  /** The same, with each derivative of a compound expression (`(k*u_x)_x`, `div`, `lap`) still `held`. */
  readonly fluxForm: Expr;
  readonly place: Place;
}

export type Side = 0 | 1;

export type BoundaryPart =
  /** The lower (0) or upper (1) face of the box, or of a region's bounding box. */
  | { readonly kind: 'face'; readonly axis: Axis; readonly side: Side }
  | { readonly kind: 'named'; readonly name: string }
  /** The whole boundary of a region. */
  | { readonly kind: 'all' };

/**
 * One scalar condition on one part of the boundary.
 *
 * On a line or a box every part is a face, `normal` is already a number, and a statement that a narrower one overrides
 * on a whole face is gone. Where conditions of the same `subject` still overlap, the greater `precedence` wins.
 */
export interface Condition extends Equation {
  readonly part: BoundaryPart;
  /** From `where`: non-zero at the points of the part at which the condition holds. */
  readonly where?: Expr;
  /** Equal for conditions that say the same kind of thing about the same unknown. */
  readonly subject: string;
  readonly precedence: number;
}

/** Holds `jump` nodes. */
export interface InterfaceCondition extends Equation {
  readonly axis: Axis;
  readonly position: number;
}

/** Depends on space only through `at` and `reduce` nodes. */
export interface Report extends Given {
  readonly name: string;
}

export interface Plot extends Given {
  /** As typed. */
  readonly label: string;
  readonly range?: readonly [number, number];
  readonly colour?: Colour;
}

export type Study = { readonly place: Place } & (
  | { readonly kind: 'convergence'; readonly refined: Refinable; readonly values?: readonly number[] }
  /** With no names, every method that takes the problem. */
  | { readonly kind: 'race'; readonly methods: readonly string[] }
  | { readonly kind: 'sweep'; readonly parameter: string; readonly values: readonly number[]; readonly log: boolean }
  | { readonly kind: 'pin'; readonly set: Readonly<Record<string, number>> }
);

/** Attached files by name. `get` may throw an error whose message follows the file's name. */
export type Files = Pick<ReadonlyMap<string, Uint8Array>, 'get'>;

export interface Traits {
  readonly dimension: number;
  readonly spaceOrder: number;
  readonly timeOrder: number;
  /** Equations and conditions are linear in the unknowns. */
  readonly linear: boolean;
  /** The first statement that holds each of these, if any does. Reports do not count. */
  readonly delay?: Place;
  readonly pointCoupling?: Place;
  readonly domainCoupling?: Place;
}

export type OptionValue =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'list'; readonly values: readonly number[] }
  /** A bare name, as typed. `value` is there when the name is also a constant of the problem. */
  | { readonly kind: 'word'; readonly word: string; readonly value?: number };

export interface OptionSetting {
  /** Lower case. */
  readonly name: string;
  readonly value: OptionValue;
  readonly namePlace: Place;
  readonly valuePlace: Place;
}

/** A `method`, `stepper` or `solver` line. Its name and options are checked against the descriptors, not here. */
export interface Choice {
  /** Lower case. */
  readonly name: string;
  readonly options: readonly OptionSetting[];
  readonly place: Place;
  readonly namePlace: Place;
}

export interface MeshRequest {
  /** Strictly increasing, from end to end of the variable's interval. */
  readonly points: Float64Array;
  /** How the text gave them. */
  readonly form: 'count' | 'list' | 'map';
  /** For a count or a map: the position of s in [0, 1], so that a finer mesh can follow it. */
  readonly map?: (s: number) => number;
  readonly place: Place;
}

export interface Steering {
  /** Absent with no `tol` line. `split` when abs and rel were given apart. */
  readonly tolerance?: {
    readonly absolute: number;
    readonly relative: number;
    readonly split: boolean;
    readonly place: Place;
  };
  /** With no `tol` line, the level that a study puts in place of the default one. */
  readonly level?: number;
  readonly verify: boolean;
  readonly method?: Choice;
  readonly stepper?: Choice;
  readonly solver?: Choice;
  /** By axis. */
  readonly mesh: readonly (MeshRequest | undefined)[];
  readonly meshSize?: { readonly size: number; readonly place: Place };
}

/** What the page shows of a text. Plain data, so that it can leave a worker. */
export interface Outline {
  readonly title?: string;
  /** Markdown with $...$ maths, a line each. Untrusted. */
  readonly notes: readonly string[];
  /** The statements as they were understood, for KaTeX's display mode, in reading order. */
  readonly typeset: readonly TypesetLine[];
  readonly sliders: readonly Slider[];
  /** The user's own names, for completion and hover. */
  readonly names: readonly NameInfo[];
}

export interface TypesetLine {
  readonly role: 'equation' | 'domain' | 'definition' | 'initial' | 'boundary' | 'exact' | 'report';
  readonly latex: string;
  readonly line: number;
}

export interface Slider {
  readonly name: string;
  readonly latex: string;
  readonly value: number;
  /** The text's range, or one made up around the value, in which case `ranged` is false. */
  readonly min: number;
  readonly max: number;
  readonly ranged: boolean;
  readonly log: boolean;
  readonly step?: number;
  readonly line: number;
}

export interface NameInfo {
  readonly name: string;
  readonly role: 'variable' | 'parameter' | 'definition' | 'unknown' | 'report' | 'boundary';
  /** One plain line, such as "parameter, 0.001". */
  readonly detail: string;
  readonly line: number;
}

export interface Analysis {
  /** Absent when there is an error. */
  readonly problem?: Problem;
  /** When there is an error elsewhere: the region, so that it can be drawn meanwhile. */
  readonly region?: Region;
  /** As much as could be read, so that faults in options are reported together with the others. */
  readonly steering: Steering;
  readonly outline: Outline;
  /** In the order of the text. */
  readonly diagnostics: readonly Diagnostic[];
}
