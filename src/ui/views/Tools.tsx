import type { ReactElement } from 'react';
import { ExportMenu } from '../export/ExportMenu.js';
import { Icon } from '../shell/Icon.js';
import { isStale, useRun } from '../solver/store.js';
import { loadStudies } from '../studies/store.js';
import { StudyMenu } from '../studies/StudyMenu.js';
import { PlotButton } from './plots/PlotButton.js';

/** What can be done with the run on show. */
export function Tools(): ReactElement {
  const current = useRun((state) => state.shown !== undefined && !isStale(state));
  return (
    <div className="tools" role="group" aria-label="Tools">
      <PlotButton />
      <button
        title="Keep this run, to compare it with the next"
        disabled={!current}
        onClick={() => void loadStudies().then(({ pin }) => pin())}
      >
        <Icon name="pin" />
        Pin
      </button>
      <StudyMenu />
      <ExportMenu />
    </div>
  );
}
