import { useMemo, type ReactElement } from 'react';
import { seriesColour, usePalette } from '../../chart/palette.js';
import type { Series } from '../../chart/series.js';
import { formatError, formatNumber } from '../../format.js';
import { useFrame, useTimeline } from '../../playback/hooks.js';
import type { Recording } from '../../solver/recording.js';
import { pinnedName, usePinnedRun } from '../../studies/store.js';
import { useSetting } from '../choices.js';
import { timeAxis, timeCursor, useSettled, type ViewProps } from '../view.js';
import { SeriesChart } from './SeriesChart.js';

/** Quantities that are read on one axis. */
interface Group {
  readonly label: string;
  readonly names: readonly string[];
  readonly log?: boolean;
}

/** The methods' estimators and their parts are η with a subscript. */
const isEstimator = (name: string): boolean => name.startsWith('eta');

/** The text's reports go together, and so do the parts of an estimator. Other figures have nothing in common. */
function groupsOf(reports: readonly string[], own = reports.length): Group[] {
  const figures = reports.slice(own);
  return [
    { label: 'the text’s reports', names: reports.slice(0, own) },
    ...figures.flatMap((name) =>
      isEstimator(name)
        ? name === figures.find(isEstimator)
          ? [{ label: 'the estimator', names: figures.filter(isEstimator), log: true }]
          : []
        : [{ label: name, names: [name] }],
    ),
  ].filter(({ names }) => names.length > 0);
}

function courseOf({ plan, frames }: Recording, name: string): Pick<Series, 'x' | 'y'> {
  const index = plan.reports.indexOf(name);
  return { x: frames.map(({ at }) => at), y: frames.map(({ reports }) => reports[index]) };
}

/** The text's reports and the method's figures, against time or refinement. */
export function Reports(props: ViewProps): ReactElement {
  const recording = useSettled(props.recording);
  const { plan, ownReports } = recording;
  const timeline = useTimeline(recording);
  const palette = usePalette();
  const frame = useFrame(props.recording);
  const pinned = usePinnedRun(recording);
  const [chosen, choose] = useSetting('quantity');
  const groups = useMemo(() => groupsOf(plan.reports, ownReports), [plan, ownReports]);
  const group = groups.find(({ label }) => label === chosen) ?? groups.at(0);
  const x = useMemo(() => timeAxis(timeline), [timeline]);
  const series = useMemo(() => {
    const own = (group?.names ?? []).map((name, i) => ({
      name,
      colour: seriesColour(palette, i),
      ...courseOf(recording, name),
    }));
    const earlier = own.flatMap(({ name, colour }): Series[] =>
      pinned?.plan.reports.includes(name)
        ? [{ name: pinnedName(name), partner: name, colour, stroke: 'dash', ...courseOf(pinned, name) }]
        : [],
    );
    return [...own, ...earlier];
  }, [recording, group, pinned, palette]);
  const valueOf = (name: string): string => {
    const value = frame.reports[props.recording.plan.reports.indexOf(name)] ?? NaN;
    return group?.log ? formatError(value) : formatNumber(value, 6);
  };
  return (
    <SeriesChart
      key={group?.label}
      label="Reports"
      series={series}
      x={x}
      title={group?.names.length === 1 ? group.names[0] : ''}
      marked={timeline.steady}
      deep={timeline.steady && !group?.log}
      magnifying
      logFirst={group?.log}
      cursor={timeCursor(props.recording, 'x')}
      values={group?.names.map(valueOf)}
    >
      {groups.length > 1 && (
        <select aria-label="Quantities on show" value={group?.label} onChange={({ target }) => choose(target.value)}>
          {groups.map(({ label }) => (
            <option key={label}>{label}</option>
          ))}
        </select>
      )}
    </SeriesChart>
  );
}
