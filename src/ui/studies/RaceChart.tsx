import { use, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { Plan } from '../../run/events.js';
import type { Solution, StudyPlan, Trial } from '../../run/study/types.js';
import { Chart, type Drawing } from '../chart/Chart.js';
import { seriesColour, usePalette } from '../chart/palette.js';
import { axisRange, extentOf } from '../chart/range.js';
import { Legend, traceOf, useHiding, type Key } from '../chart/series.js';
import { formatError } from '../format.js';
import { useSetting, ViewName } from '../views/choices.js';
import { evenly, sampleCurve, type Curve } from '../views/line/sample.js';
import { spaceAxis } from '../views/line/space.js';
import { pointAlong } from '../views/map/sheet.js';
import { useMap, useUnknown } from '../views/map/store.js';
import { componentsOf, UnknownSelect } from '../views/unknowns.js';
import type { ViewProps } from '../views/view.js';
import { logAxis } from './axes.js';
import { sheetOfField } from './sheets.js';
import type { StudyState } from './store.js';

const [TIME, UNKNOWNS, SOLUTIONS] = ['Error by time', 'Error by unknowns', 'Solutions'];
/** Curves that agree lie on one another, and must still be told apart. */
const DASHES = ['solid', 'dash', 'dot', 'dashdot', 'longdash', 'longdashdot'] as const;

/** On a line, the solution itself; in more variables, its values along the first one, through the middle. */
function curveOf({ field }: Solution, component: number, plan: Plan): Curve {
  const { from, to } = plan.space[0];
  if (field.kind === 'line') return sampleCurve(field, component, [from, to]);
  const sheet = sheetOfField(field, component, plan);
  const points = evenly([0, 1], 300).map((share) => pointAlong(sheet.firstLine, share));
  return { x: points.map(([x]) => x), y: points.map((point) => sheet.valueAt(point)) };
}

const entered = ({ trials }: StudyPlan): Trial[] => trials.filter(({ reference }) => !reference);

interface RacePlotProps {
  readonly study: StudyState;
  /** Memoised: one for each method that is not hidden. */
  readonly keys: readonly Key[];
  readonly children: ReactNode;
}

function Costs({ study: { table }, keys, timed, children }: RacePlotProps & { timed: boolean }): ReactElement {
  const drawing = useMemo<Drawing>(() => {
    const curves = keys.map((key) => {
      const rows = table?.rows.filter(({ series, error }) => series === key.name && error) ?? [];
      const x = rows.map(({ seconds, dofs }) => (timed ? seconds : dofs) ?? NaN);
      return { ...key, x, y: rows.map(({ error }) => error ?? NaN) };
    });
    return {
      traces: curves.map((one) => traceOf(one, { mode: 'lines+markers', line: { width: 1.75 } })),
      x: logAxis(
        timed ? 'seconds' : 'unknowns',
        curves.flatMap(({ x }) => x),
      ),
      y: logAxis(
        'L² error',
        curves.flatMap(({ y }) => y),
      ),
    };
  }, [table, keys, timed]);
  return (
    <Chart label="Race" drawing={drawing}>
      {children}
    </Chart>
  );
}

function Solutions({ study, keys, plan, children }: RacePlotProps & { plan: Plan }): ReactElement {
  const {
    plan: { trials },
    results,
  } = study;
  const unknown = useUnknown(plan);
  const { name, index } = unknown;
  const varying = componentsOf(plan, true);
  const levels = [...new Set(entered(study.plan).map(({ value }) => value))];
  const [level, setLevel] = useState(levels[0]);
  const drawing = useMemo<Drawing>(() => {
    const curves = keys.flatMap((key) => {
      const solution =
        results[trials.findIndex(({ series, value }) => series === key.name && value === level)]?.solution;
      return solution ? [{ ...key, ...curveOf(solution, index, plan) }] : [];
    });
    const across = spaceAxis(plan);
    return {
      traces: curves.map((one, i) => traceOf(one, { line: { dash: DASHES[i % DASHES.length] } })),
      x:
        plan.space.length > 1 && curves.length > 0
          ? { title: `${across.title}, through the middle`, range: extentOf(curves[0].x) }
          : across,
      y: { title: name, range: axisRange(extentOf(curves.flatMap(({ y }) => y))) },
    };
  }, [trials, results, keys, level, name, index, plan]);
  return (
    <Chart label="Race" drawing={drawing}>
      <select
        aria-label="Tolerance of the runs"
        value={level}
        onChange={({ target }) => setLevel(Number(target.value))}
      >
        {levels.map((one) => (
          <option key={one} value={one}>
            tol {formatError(one)}
          </option>
        ))}
      </select>
      {varying.length > 1 && (
        <UnknownSelect
          label="Unknown"
          among={varying}
          value={unknown}
          onChange={(next) => useMap.setState({ unknown: next })}
        />
      )}
      {children}
    </Chart>
  );
}

/** Each method's error against its cost, or its solution at the end. */
export function RaceChart({ study, recording: { plan } }: ViewProps & { study: StudyState }): ReactElement {
  const palette = usePalette();
  const hiding = useHiding();
  const { hidden } = hiding;
  const view = use(ViewName);
  const [chosen, choose] = useSetting('quantity');
  const offered = plan.unknowns.some(({ varies }) => varies) ? [TIME, UNKNOWNS, SOLUTIONS] : [TIME];
  const shown = offered.find((one) => one === chosen) ?? TIME;
  const all = useMemo<Key[]>(() => {
    const names = new Set(entered(study.plan).map(({ series }) => series));
    return Array.from(names, (name, i) => ({ name, colour: seriesColour(palette, i) }));
  }, [study.plan, palette]);
  const keys = useMemo(() => all.filter(({ name }) => !hidden.has(name)), [all, hidden]);
  const legend = <Legend keys={all} hiding={hiding} />;
  return (
    <div className="race">
      {offered.length > 1 && (
        <div className="chart-bar" role="group" aria-label="Plot of the race">
          {offered.map((one) => (
            <button key={one} className="toggle" aria-pressed={one === shown} onClick={() => choose(one)}>
              {one}
            </button>
          ))}
        </div>
      )}
      {/* Each of the three has a zoom of its own. */}
      <ViewName value={`${view}: ${shown}`}>
        {shown === SOLUTIONS ? (
          <Solutions {...{ study, keys, plan }}>{legend}</Solutions>
        ) : (
          <Costs {...{ study, keys }} timed={shown === TIME}>
            {legend}
          </Costs>
        )}
      </ViewName>
    </div>
  );
}
