/** One solve from start to end, with the solution kept at the times at which it is reported or checked. */
import {
  SolverFailure,
  noWork,
  type Counts,
  type Demand,
  type Pass,
  type Progress,
  type Snapshot,
  type Task,
} from '../engines/task.js';
import type { Diagnostic } from '../language/index.js';
import type { Interval, Problem } from '../problem/problem.js';
import type { RunEvent } from './events.js';
import { Camera, timesThrough } from './frames.js';
import { reportsOf, type Gauge } from './gauge.js';
import type { Job } from './review.js';
import { withInitialValues } from './start-values.js';

/** The page shows all times, so the answer is checked at this many evenly spaced ones besides the output times. */
const CHECKPOINTS = 40;

/** Kinetics may span many decades of time, so a problem with no space variable is also checked twice in each of these. */
const EARLY_DECADES = 14;

function checkTimes({ space, outputTimes }: Problem, time: Interval): number[] {
  const even = timesThrough(time, CHECKPOINTS, outputTimes);
  const early = Array.from(
    { length: space.length === 0 ? 2 * EARLY_DECADES : 0 },
    (_, k) => time.from + (time.to - time.from) * 10 ** (-2 - k / 2),
  );
  return [...new Set([...even, ...early])].toSorted((a, b) => a - b);
}

/** What every pass of a run shares. */
export interface Bench extends Job {
  readonly solve: (task: Task) => Pass;
  readonly gauge: Gauge;
  readonly notes: Task['notes'];
  /** `steps` yields an event for each step, and `frames` the frames too. */
  readonly detail: 'none' | 'steps' | 'frames';
}

export interface Sample {
  readonly t: number | null;
  readonly snapshot: Snapshot;
  /** At output times only. */
  readonly reports?: readonly number[];
}

export interface PassRecord {
  readonly samples: readonly Sample[];
  readonly failure?: SolverFailure;
  readonly counts: Counts;
  readonly warnings: readonly Diagnostic[];
  /** The engine stopped refining short of the demand. */
  readonly meshLimited: boolean;
  /** The largest value of each unknown. */
  readonly sizes: Float64Array;
}

export interface Aim {
  readonly demand: Demand;
  readonly asked: Demand;
  readonly checking: boolean;
  /** Stop once there are this many samples. */
  readonly enough?: number;
}

export function* runPass(bench: Bench, aim: Aim): Generator<RunEvent, PassRecord, void> {
  const { problem, gauge, stepping, detail, notes } = bench;
  const { time, outputTimes } = problem;
  const { demand, asked, checking, enough = Infinity } = aim;
  const counts = noWork();
  const warnings: Diagnostic[] = [];
  const warn = (diagnostic: Diagnostic): void => {
    if (warnings.every(({ message }) => message !== diagnostic.message)) warnings.push(diagnostic);
  };
  let meshLimited = false;
  const stopRefining = (diagnostic: Diagnostic): void => {
    meshLimited = true;
    warn(diagnostic);
  };
  const samples: Sample[] = [];
  const sizes = new Float64Array(problem.unknowns.length);
  const take = (step: Progress, t: number | null): void => {
    const listedStart = t !== null && t === time?.from && outputTimes.includes(t);
    const snapshot = listedStart ? withInitialValues(problem, step.snapshot(t)) : step.snapshot(t);
    if (t === null) {
      samples.length = 0;
      sizes.fill(0);
    }
    sizes.forEach((size, k) => (sizes[k] = Math.max(size, gauge.peak(snapshot.field, k))));
    const reported = t === null || outputTimes.includes(t);
    if (reported || t !== time?.from)
      samples.push({
        t,
        snapshot,
        reports: reported ? reportsOf(problem, gauge.formulas(snapshot, t, step), snapshot) : undefined,
      });
  };

  const times = time ? checkTimes(problem, time) : [];
  let camera = new Camera(problem, gauge, asked);
  let current: Progress;
  const stepEvent = {
    type: 'step' as const,
    t: null as number | null,
    progress: 0,
    stepSize: 0,
    order: 0,
    dofs: 0,
    frame: () => camera.frameAt(current, current.t),
  };
  const checkingEvent = { type: 'checking' as const, progress: 0 };
  let [next, told] = [0, 0];
  try {
    for (const yielded of bench.solve({
      problem,
      demand,
      asked,
      checking,
      stepping,
      counts,
      notes,
      warn,
      stopRefining,
    })) {
      if ('again' in yielded) {
        samples.length = next = 0;
        sizes.fill(0);
        for (const name of Object.keys(counts)) counts[name] = 0;
        camera = new Camera(problem, gauge, asked);
        if (!checking) yield { type: 'pass', reason: yielded.again };
        continue;
      }
      current = yielded;
      const { t } = current;
      if (t === null) take(current, null);
      else for (; next < times.length && times[next] <= t; next++) take(current, times[next]);
      if (t !== null && samples.length >= enough) break;
      if (detail === 'none') continue;
      const progress = time && t !== null ? (t - time.from) / (time.to - time.from) : 1 - 1 / (counts.remeshes + 2);
      if (checking) {
        checkingEvent.progress = progress;
        yield checkingEvent;
        continue;
      }
      while (told < warnings.length) yield { type: 'warning', diagnostic: warnings[told++] };
      if (detail === 'frames')
        for (const at of camera.due(current)) yield { type: 'frame', frame: camera.frameAt(current, at) };
      if (t !== null && current.stepSize === 0) continue;
      stepEvent.t = t;
      stepEvent.progress = progress;
      stepEvent.stepSize = current.stepSize;
      stepEvent.order = current.order;
      stepEvent.dofs = current.dofs;
      yield stepEvent;
    }
  } catch (thrown) {
    if (!(thrown instanceof SolverFailure)) throw thrown;
    return {
      samples: time || thrown.kind === 'cap' ? samples : [],
      failure: thrown,
      counts,
      warnings,
      sizes,
      meshLimited,
    };
  }
  return { samples, counts, warnings, sizes, meshLimited };
}
