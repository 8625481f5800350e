import type { Diagnostic } from '../language/index.js';
import type { Choice, Problem } from '../problem/problem.js';
import { readOptions, type Options, type ValuesOf } from './options.js';
import type { Demand, Pass, Snapshot, Task } from './task.js';

interface Description {
  readonly name: string;
  /** A few words, for the status line. */
  readonly title: string;
  readonly summary: string;
  readonly source: string;
  /** Why this engine cannot take the problem, as a clause in the user's terms; undefined when it can. */
  objection(problem: Problem): string | undefined;
  /** Why it suits a problem that it takes, as a clause. */
  reason(problem: Problem): string;
  /** False for a problem that it takes when asked, but is not to be chosen for. */
  volunteers?(problem: Problem): boolean;
  /** Loads checks that are too heavy to come with every text. It is awaited before `inspect`. */
  prepare?(): Promise<void>;
  /** It reads and checks the `solver` line itself. */
  readonly takesSolver?: boolean;
}

/** Where an engine wants to be run otherwise than most. */
export interface Habits {
  /** The stepper for a text that names none. */
  readonly stepper?: string;
  /** Why a stepper is unsound with this engine, as a clause, by the stepper's name. */
  readonly unsoundSteppers?: Readonly<Record<string, string>>;
  /** The demand of a check as a share of the answer's. Default: 1/30. Low order makes a milder one much cheaper. */
  readonly checkFactor?: number;
  /** Its `spatialErrors` already are the whole error, so no checking run is made. */
  readonly checksItself?: boolean;
  /** Where `tol` is asked in another norm than L2: the answer's error in that norm, as a multiple of what is allowed. */
  readonly excess?: (answer: Snapshot, better: Snapshot, asked: Demand) => number;
  /** Names for the `figures` of its snapshots, which are shown like reports. */
  readonly figures?: readonly string[];
}

interface Definition<Specs extends Options> extends Description {
  readonly options: Specs;
  /** Errors and warnings that can be found before solving, in a problem to which there is no objection. */
  inspect(problem: Problem, options: ValuesOf<Specs>): Diagnostic[];
  /** The option that keeps the engine from controlling the error in space, as the user wrote it. */
  fixedBy(options: ValuesOf<Specs>): string | undefined;
  habits?(problem: Problem, options: ValuesOf<Specs>): Habits;
  load(): Promise<{ solve(task: Task, options: ValuesOf<Specs>): Pass }>;
}

/** An engine with its options read. */
export interface Configured {
  readonly fixedBy: string | undefined;
  inspect(problem: Problem): Diagnostic[];
  habits(problem: Problem): Habits;
  load(): Promise<(task: Task) => Pass>;
}

export interface Engine extends Description {
  readonly options: Options;
  /** Faults in the options are added to `faults`. */
  configure(choice: Choice | undefined, faults: Diagnostic[]): Configured;
}

export function defineEngine<Specs extends Options>(definition: Definition<Specs>): Engine {
  return {
    ...definition,
    configure(choice, faults) {
      const options = readOptions(definition.options, choice, `method ${definition.name}`, faults);
      return {
        fixedBy: definition.fixedBy(options),
        inspect: (problem) => definition.inspect(problem, options),
        habits: (problem) => definition.habits?.(problem, options) ?? {},
        async load() {
          const engine = await definition.load();
          return (task) => engine.solve(task, options);
        },
      };
    },
  };
}
