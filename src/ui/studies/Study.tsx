import { use, type ReactElement } from 'react';
import { studyColumns, type StudyColumn } from '../../files/export/csv.js';
import type { StudyTable } from '../../run/study/types.js';
import { formatError, formatNumber } from '../format.js';
import { Icon, IconButton } from '../shell/Icon.js';
import { useRun } from '../solver/store.js';
import { ViewName } from '../views/choices.js';
import type { ViewProps } from '../views/view.js';
import { ConvergenceChart } from './ConvergenceChart.js';
import { RaceChart } from './RaceChart.js';
import { closeStudy, rerunStudy, stopStudy } from './runner.js';
import { useStudies, type StudyState } from './store.js';
import { SweepChart } from './SweepChart.js';

const FORMATS: Record<StudyColumn['kind'], (value: number) => string> = {
  text: String,
  value: (value) => formatNumber(value, 4),
  count: (value) => value.toLocaleString('en'),
  rough: formatError,
  time: (value) => formatNumber(value, 2),
  order: (value) => value.toFixed(2),
  report: (value) => formatNumber(value, 6),
};

/** The columns that a study is made for go first, since a small card has room for few. */
function inOrderOfInterest(table: StudyTable): StudyColumn[] {
  const wanted: StudyColumn['kind'][] = table.kind === 'sweep' ? ['value', 'report'] : ['value', 'rough', 'order'];
  const rank = ({ kind, heading }: StudyColumn): number => Number(!wanted.includes(kind) && heading !== 'method');
  return studyColumns(table).toSorted((a, b) => rank(a) - rank(b));
}

function Rows({ table }: { table: StudyTable }): ReactElement {
  const columns = inOrderOfInterest(table);
  return (
    <div className="table" role="group" aria-label="The study’s table" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map(({ heading }, c) => (
              <th key={c} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {table.rows.map((_, row) => (
            <tr key={row}>
              {columns.map(({ kind, cells: { [row]: cell } }, c) => (
                <td key={c} className={kind}>
                  {typeof cell === 'number' ? FORMATS[kind](cell) : cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function findingOf({ phase, plan, results, table, fault }: StudyState, valid: boolean): string {
  const count = `${results.filter(Boolean).length} of ${plan.trials.length} runs`;
  if (fault) return `The runs could not be compared. ${fault}`;
  if (phase === 'done') return table?.summary ?? '';
  if (phase === 'stopped') return `Stopped after ${count}.`;
  if (phase === 'running') return `${count} made…`;
  return valid ? 'It starts when the run on show has ended or is stopped.' : 'It starts when the text has no error.';
}

/** One study: its finding, its plot and its table, as far as it has come. */
export function Study({ recording }: ViewProps): ReactElement | null {
  const name = use(ViewName);
  const study = useStudies(({ byName }) => byName.get(name));
  const valid = useRun(({ review }) => review?.plan !== undefined);
  if (!study) return null;
  const { plan, phase, table, progress, outdated } = study;
  const underWay = phase === 'running' || phase === 'waiting';
  const percent = Math.round(100 * progress);

  function close(): void {
    document.querySelector<HTMLElement>('.results')?.focus();
    closeStudy(name);
  }

  return (
    <div className={`study${outdated ? ' outdated' : ''}`} data-phase={phase}>
      <div className="study-head">
        <p role="status" aria-label="Finding" aria-busy={underWay}>
          <strong>{plan.title}.</strong> {findingOf(study, valid)}
        </p>
        <button className="outlined" onClick={() => (underWay ? stopStudy : rerunStudy)(name)}>
          <Icon name={underWay ? 'stop' : 'run'} />
          {underWay ? 'Stop study' : 'Run again'}
        </button>
        <IconButton icon="close" label="Close the study" onClick={close} />
        <div className="progress" role="progressbar" aria-label="Progress of the study" aria-valuenow={percent}>
          <div style={{ width: `${percent}%` }} />
        </div>
      </div>
      <div className="study-body">
        {plan.kind === 'sweep' ? (
          <SweepChart study={study} />
        ) : plan.kind === 'race' ? (
          <RaceChart study={study} recording={recording} />
        ) : (
          <ConvergenceChart study={study} />
        )}
        {table?.rows.length ? <Rows table={table} /> : <div className="table" />}
      </div>
    </div>
  );
}
