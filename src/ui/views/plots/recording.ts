/** The `plot` lines of a run, as a run of their own whose unknowns they are. So every view of unknowns can draw them. */
import type { Plan } from '../../../run/events.js';
import type { Recording, StoredFrame } from '../../solver/recording.js';

function once<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, { value: Value }>();
  return (key) => {
    const entry = known.get(key) ?? { value: make(key) };
    known.set(key, entry);
    return entry.value;
  };
}

/** A formula that is plotted twice gets a number, since views go by names. */
const plottedPlan = once((plan: Plan): Plan => {
  const plots = plan.plots.map((plot, k, all) => {
    const earlier = all.slice(0, k).filter(({ label }) => label === plot.label).length;
    return earlier > 0 ? { ...plot, label: `${plot.label} (${earlier + 1})` } : plot;
  });
  const varies = plan.space.length > 0;
  return { ...plan, plots, unknowns: plots.map(({ label }) => ({ name: label, varies, hasExact: false })) };
});

export const labelsOf = (plan: Plan): string[] => plottedPlan(plan).unknowns.map(({ name }) => name);

const plottedFrame = once((frame: StoredFrame): StoredFrame[] =>
  frame.plotted ? [{ ...frame, field: frame.plotted, solution: frame.field, exact: undefined, flux: undefined }] : [],
);

/** Undefined if it has no plots. */
export const plottedOf = once((recording: Recording): Recording | undefined => {
  const frames = recording.plan.plots.length ? recording.frames.flatMap(plottedFrame) : [];
  return frames.length > 0 ? { ...recording, plan: plottedPlan(recording.plan), frames } : undefined;
});

export const isPlotted = ({ frames }: Recording): boolean => frames[0].solution !== undefined;

/** The run that holds the quantity of this name. Until the user has chosen one, maps show the first plot. */
export function holderOf(recording: Recording, name: string | undefined): Recording {
  const plotted = plottedOf(recording);
  const has = (run: Recording | undefined): boolean => !!run?.plan.unknowns.some((unknown) => unknown.name === name);
  return plotted && (has(plotted) || (!has(recording) && recording.plan.space.length > 1)) ? plotted : recording;
}
