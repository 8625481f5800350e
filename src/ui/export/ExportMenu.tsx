import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { Menu } from '../shell/Menu.js';
import { notify } from '../shell/Notices.js';
import { useRun } from '../solver/store.js';
import { useStudies } from '../studies/store.js';
import { plottedOf } from '../views/plots/recording.js';

type Exporter = typeof import('./index.js');
type Formats = Record<string, (exporter: Exporter) => void | Promise<void>>;

function perform(save: Formats[string]): void {
  import('./index.js').then(save).catch((fault: unknown) => {
    const cause = fault instanceof Error ? fault.message : '';
    notify({ topic: 'export', tone: 'error', message: `Nothing was exported. ${cause}` });
  });
}

const row = (name: string, formats: Formats): ReactElement => (
  <DropdownMenu.Group key={name} className="export-row">
    <span aria-hidden="true">{name}</span>
    {Object.entries(formats).map(([format, save]) => (
      <DropdownMenu.Item
        key={format}
        className="menu-item"
        aria-label={`${name} as ${format}`}
        onSelect={() => perform(save)}
      >
        {format}
      </DropdownMenu.Item>
    ))}
  </DropdownMenu.Group>
);

function Entries(): ReactElement {
  const shown = useRun((state) => state.shown);
  const studies = useStudies(({ byName }) => byName);
  if (!shown) return <DropdownMenu.Item className="menu-item muted">Nothing has been solved yet.</DropdownMenu.Item>;
  const { time, space, reports } = shown.plan;
  const plotted = plottedOf(shown);
  const solution = (all: boolean, run = shown): Formats => ({
    CSV: ({ saveCsv }) => saveCsv(run, all),
    ...(space.length > 0 && { VTU: ({ saveVtu }) => saveVtu(run, all) }),
  });
  const cards = [...document.querySelectorAll<HTMLElement>('.results .card[data-view]')].filter((card) =>
    card.querySelector('.plot'),
  );
  return (
    <>
      {cards.length > 0 && <DropdownMenu.Label className="menu-heading">Plots on show</DropdownMenu.Label>}
      {cards.map((card) => {
        const name = card.dataset.view ?? '';
        return row(name, {
          PNG: ({ savePng }) => savePng(card),
          SVG: ({ saveSvg }) => saveSvg(card),
          ...(shown.frames.length > 1 && !studies.has(name) && { Video: ({ saveVideo }) => saveVideo(card, shown) }),
        });
      })}
      <DropdownMenu.Label className="menu-heading">Numbers</DropdownMenu.Label>
      {row('This frame', solution(false))}
      {time && row(space.length > 0 ? 'All output times' : 'All frames', solution(true))}
      {plotted && row('Formulas, this frame', solution(false, plotted))}
      {plotted && time && row('Formulas, all times', solution(true, plotted))}
      {reports.length > 0 && row('All reports', { CSV: ({ saveReports }) => saveReports(shown) })}
      {Array.from(studies, ([name, { table, outdated }]) =>
        table && !outdated ? row(`${name} table`, { CSV: ({ saveStudy }) => saveStudy(name, table) }) : null,
      )}
      <DropdownMenu.Separator className="menu-rule" />
      {row('Equations', { LaTeX: ({ saveLatex }) => saveLatex() })}
    </>
  );
}

export const ExportMenu = (): ReactElement => (
  <Menu label="Export">
    <Entries />
  </Menu>
);
