/** Exports of what the run on show has computed. */
import { strToU8, zipSync } from 'fflate';
import { reportsCsv, solutionCsv, studyCsv } from '../../files/export/csv.js';
import { latexOf } from '../../files/export/latex.js';
import { pvdOf, vtuOf } from '../../files/export/vtu.js';
import type { StudyTable } from '../../run/study/types.js';
import { download } from '../document/download.js';
import { counted } from '../format.js';
import { usePlayback } from '../playback/store.js';
import { notify } from '../shell/Notices.js';
import { nearestIndex, type Recording, type StoredFrame } from '../solver/recording.js';
import { useRun } from '../solver/store.js';
import { isPlotted } from '../views/plots/recording.js';
import { stemOf } from './name.js';

/** The frame on show, or those at the output times; with no space variable, all. The user is told of any that are missing. */
function framesOf({ plan, frames }: Recording, all: boolean): readonly StoredFrame[] {
  if (!all) return [frames[nearestIndex(frames, usePlayback.getState().at)]];
  if (plan.space.length === 0) return frames;
  const wanted = new Set(plan.outputTimes);
  const found = frames.filter(({ at }) => wanted.has(at));
  if (found.length === 0) throw new Error('The run has not reached an output time. Export this frame instead.');
  if (found.length < wanted.size) {
    const message = `The file lacks ${counted(wanted.size - found.length, 'output time')} that the run has not reached, or that the page had no room for.`;
    notify({ topic: 'export', tone: 'warning', message });
  }
  return found;
}

const stemFor = (recording: Recording): string => (isPlotted(recording) ? stemOf('plots') : stemOf());

export function saveCsv(recording: Recording, all: boolean): void {
  download(`${stemFor(recording)}.csv`, new Blob([...solutionCsv(recording.plan, framesOf(recording, all))]));
}

/** Several times make an archive, with the index that ParaView opens as a series. */
export function saveVtu(recording: Recording, all: boolean): void {
  const names = recording.plan.unknowns.map(({ name }) => name);
  const frames = framesOf(recording, all);
  const stem = stemFor(recording);
  if (frames.length === 1) return download(`${stem}.vtu`, vtuOf(names, frames[0].field, frames[0].t));
  const series = frames.map(({ at, field }, k) => ({
    name: `${stem}-${String(k).padStart(4, '0')}.vtu`,
    t: at,
    field,
  }));
  const files = series.map(({ name, t, field }) => [name, strToU8(vtuOf(names, field, t))] as const);
  const archive = zipSync({ [`${stem}.pvd`]: strToU8(pvdOf(series)), ...Object.fromEntries(files) }, { level: 1 });
  download(`${stem}-vtu.zip`, archive.slice());
}

/** A row for each frame. In time, the estimate is that of the whole error, and so is given only where that was checked. */
export function saveReports({ plan, frames, checked }: Recording): void {
  const whole = new Map(checked?.times.map((t, k) => [t, checked.estimates[k]]));
  const rows = frames.map((frame) => (frame.t === null ? frame : { ...frame, estimate: whole.get(frame.t) ?? NaN }));
  download(`${stemOf('reports')}.csv`, reportsCsv(plan.reports, rows));
}

export const saveStudy = (name: string, table: StudyTable): void => download(`${stemOf(name)}.csv`, studyCsv(table));

export function saveLatex(): void {
  const { title, typeset = [] } = useRun.getState().outline ?? {};
  download(
    `${stemOf()}.tex`,
    latexOf(
      title,
      typeset.map(({ latex }) => latex),
    ),
  );
}
