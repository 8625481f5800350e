import { useMemo, type ReactElement } from 'react';
import { seriesColour, usePalette } from '../../chart/palette.js';
import type { Series } from '../../chart/series.js';
import { formatNumber } from '../../format.js';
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

/** Figures that belong together: what is conserved or dissipated, η with a subscript, and the sums E of such terms over the steps. */
const FAMILIES = [
  { label: 'totals', pattern: /^(mass|energy)/, log: undefined },
  { label: 'estimator', pattern: /^eta/, log: true },
  { label: 'sums in time', pattern: /^E[a-z]/, log: true },
];

/** The text's reports go together, and so does each family. Other figures have nothing in common. */
function groupsOf(reports: readonly string[], own = reports.length): Group[] {
  const figures = reports.slice(own);
  const groups = figures.flatMap((name): Group[] => {
    const family = FAMILIES.find(({ pattern }) => pattern.test(name));
    if (!family) return [{ label: name, names: [name] }];
    const names = figures.filter((other) => family.pattern.test(other));
    return name === names[0] ? [{ label: family.label, names, log: family.log }] : [];
  });
  return own > 0 ? [{ label: 'own reports', names: reports.slice(0, own) }, ...groups] : groups;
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
    return formatNumber(value, group?.log ? 2 : 6);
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
      log={group?.log}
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
