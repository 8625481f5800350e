/** Shares out the runs of the text's studies among the pool, and keeps `useStudies` up to date. */
import { proxy } from 'comlink';
import type { Attachments } from '../../files/link.js';
import { addReport, removeStudy, setStudy, withoutStudies } from '../../language/edit-requests.js';
import type { StudyPlan, StudyTable, TrialResult } from '../../run/study/types.js';
import { edit, useDocument } from '../document/store.js';
import { useRun } from '../solver/store.js';
import { chooseView, useChoices } from '../views/choices.js';
import { messageOf, onWorker, POOL_SIZE } from './pool.js';
import { useStudies, type StudyState } from './store.js';
import { followTurn } from './turn.js';

const NAMES = { convergence: 'Convergence', race: 'Race', sweep: 'Sweep', pin: '' };

/** A run stops itself between two steps. One that is this much over its time is stuck within a step. */
const OVERTIME = 1.5;

interface Job {
  readonly text: string;
  readonly files: Attachments | undefined;
  readonly plan: StudyPlan;
  readonly which: number;
  /** The same for as long as the results hold. */
  readonly key: string;
  readonly results: (TrialResult | undefined)[];
  /** The progress of each trial that is under way. */
  readonly running: Map<number, number>;
  /** How many results the table has, and whether the next one is being made. */
  tabled: number;
  tabling: boolean;
  table?: StudyTable;
  fault?: string;
  stopped: boolean;
  halt: AbortController;
}

let jobs = new Map<string, Job>();
let free = false;
let busy = 0;

const ended = ({ results }: Job): number => results.filter(Boolean).length;

function stateOf(job: Job): StudyState {
  const { plan, which, results, running, table, tabled, stopped, fault } = job;
  const done = tabled === plan.trials.length;
  const shares = [...running.values()].reduce((sum, share) => sum + share, ended(job));
  return {
    plan,
    which,
    table,
    fault,
    phase: done ? 'done' : stopped ? 'stopped' : free ? 'running' : 'waiting',
    progress: shares / plan.trials.length,
    results: [...results],
    outdated: table !== undefined && tabled === 0,
  };
}

function publish(): void {
  const [names, before] = [[...jobs.keys()], useStudies.getState().names];
  useStudies.setState({
    names: names.join() === before.join() ? before : names,
    byName: new Map(Array.from(jobs, ([name, job]) => [name, stateOf(job)])),
  });
}

async function makeTrial(job: Job, index: number): Promise<void> {
  const { text, files, plan, results, running } = job;
  const { seconds, after } = plan.trials[index];
  const { signal } = job.halt;
  const overdue = AbortSignal.timeout(1000 * (OVERTIME * seconds + 2));
  const earlier = after === undefined ? undefined : results[after];
  const before = earlier && { status: earlier.status, seconds: earlier.seconds };
  const onProgress = proxy((share: number) => {
    if (!running.has(index)) return;
    running.set(index, Math.max(running.get(index) ?? 0, 0.95 * share));
    publish();
  });
  running.set(index, 0);
  try {
    const stop = AbortSignal.any([signal, overdue]);
    results[index] = await onWorker(files, stop, (api) => api.trial(text, plan, index, before, onProgress));
  } catch (fault) {
    if (signal.aborted) return;
    results[index] = overdue.aborted
      ? { status: 'too slow', message: `It was stopped after ${seconds} s.` }
      : { status: 'failed', message: `The solver crashed. ${messageOf(fault)}` };
  } finally {
    running.delete(index);
  }
}

async function makeTable(job: Job): Promise<void> {
  const { plan, halt } = job;
  const count = ended(job);
  const results = job.results.map((one) => (one && plan.against === 'exact' ? { ...one, solution: undefined } : one));
  job.tabling = true;
  try {
    job.table = await onWorker(undefined, halt.signal, (api) => api.tabulate(plan, results));
    job.tabled = count;
  } catch (fault) {
    if (!halt.signal.aborted) Object.assign(job, { stopped: true, fault: messageOf(fault) });
  } finally {
    job.tabling = false;
  }
}

/** What a job could do next. A race begins with its reference, without which no run has an error. */
function taskOf(job: Job): (() => Promise<void>) | undefined {
  const { plan, results, running } = job;
  if (job.stopped) return undefined;
  if (!job.tabling && job.tabled < ended(job)) return () => makeTable(job);
  const ready = [...plan.trials.entries()].filter(
    ([k, { after }]) => !results[k] && !running.has(k) && (after === undefined || results[after]),
  );
  const [index] = ready.find(([, { reference }]) => reference && plan.against === 'reference') ?? ready[0] ?? [];
  return index === undefined ? undefined : () => makeTrial(job, index);
}

function dispatch(): void {
  for (const job of free ? jobs.values() : []) {
    for (let task = taskOf(job); task && busy < POOL_SIZE; task = taskOf(job)) {
      busy++;
      void task().finally(() => {
        busy--;
        dispatch();
      });
    }
  }
  publish();
}

/** The runs under way are lost, and those that have ended are kept. */
function interrupt(job: Job): void {
  job.halt.abort();
  job.halt = new AbortController();
}

const afresh = (job: Pick<Job, 'text' | 'files' | 'plan' | 'which' | 'key' | 'table'>): Job => ({
  ...job,
  results: job.plan.trials.map(() => undefined),
  running: new Map(),
  tabled: 0,
  tabling: false,
  fault: undefined,
  stopped: false,
  halt: new AbortController(),
});

/** Takes the studies of a valid text. A study that is new is put on show, unless a link says what is. */
function adopt(): void {
  const { review, reviewedText: text, files } = useRun.getState();
  if (!review?.studies || text === undefined) return;
  const plans = review.studies.filter(({ kind }) => kind !== 'pin');
  const problem = plans.length > 0 ? withoutStudies(text) : '';
  const before = jobs;
  jobs = new Map();
  plans.forEach((plan, k) => {
    const which = plans.slice(0, k).filter(({ kind }) => kind === plan.kind).length;
    const name = which === 0 ? NAMES[plan.kind] : `${NAMES[plan.kind]} ${which + 1}`;
    const key = JSON.stringify([problem, { ...plan, line: 0 }]);
    const old = before.get(name);
    const table = old?.plan.varied.name === plan.varied.name ? old.table : undefined;
    const holds = old?.key === key && old.files === files;
    jobs.set(name, holds ? old : afresh({ text, files, plan, which, key, table }));
  });
  for (const [name, old] of before) if (jobs.get(name) !== old) interrupt(old);
  const { text: now, openedText } = useDocument.getState();
  const added = [...jobs.keys()].find((name) => !before.has(name));
  if (added && (now !== openedText || !useChoices.getState().cards.main)) chooseView('main', added);
  dispatch();
}

export function followStudies(): void {
  useDocument.subscribe(({ opening }, before) => {
    if (opening === before.opening) return;
    jobs.forEach(interrupt);
    jobs = new Map();
    publish();
  });
  useRun.subscribe(({ review }, before) => review !== before.review && adopt());
  followTurn((given) => {
    free = given;
    if (!free) jobs.forEach(interrupt);
    dispatch();
  });
  adopt();
}

/** Writes a study into the text, in place of one of its kind, with any `report` that it needs, and puts it on show. */
export function askFor(kind: 'convergence' | 'race' | 'sweep', rest?: string, report?: string): void {
  edit((text) => setStudy(report ? addReport(text, report) : text, kind, rest), 'command');
  chooseView('main', NAMES[kind]);
  if (useChoices.getState().enlarged !== 'main') useChoices.setState({ enlarged: undefined });
}

export function stopStudy(name: string): void {
  const job = jobs.get(name);
  if (!job) return;
  job.stopped = true;
  interrupt(job);
  dispatch();
}

export function rerunStudy(name: string): void {
  const job = jobs.get(name);
  if (!job) return;
  interrupt(job);
  jobs.set(name, afresh(job));
  dispatch();
}

export function closeStudy(name: string): void {
  const job = jobs.get(name);
  if (!job) return;
  interrupt(job);
  // The text may have a fault elsewhere, and then no review says that the study is gone.
  jobs.delete(name);
  publish();
  edit((text) => removeStudy(text, job.plan.kind, job.which), 'command');
}
