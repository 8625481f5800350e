import type { ReactElement } from 'react';
import { useRun } from '../../solver/store.js';
import type { Recording } from '../../solver/recording.js';
import { chooseView, useChoices } from '../choices.js';
import { TimeSeries } from '../history/Quantities.js';
import { Solution } from '../line/Solution.js';
import { useMap } from '../map/store.js';
import { viewIf, type View, type ViewProps } from '../view.js';
import { labelsOf, plottedOf } from './recording.js';

const PLOTS = 'Plots';

function Plots({ recording }: ViewProps): ReactElement {
  const Curves = recording.plan.space.length > 0 ? Solution : TimeSeries;
  return <Curves recording={plottedOf(recording) ?? recording} label={PLOTS} />;
}

/** Plots that are curves have a view of their own. Maps offer them among the unknowns. */
export function plotViews(recording: Recording): View[] {
  const { space, time } = recording.plan;
  return viewIf(plottedOf(recording) && (space.length === 1 || (space.length === 0 && time)), PLOTS, Plots);
}

// A plot that has just been written is put on show.
useRun.subscribe(({ shown }, { shown: before }) => {
  if (!shown || !before || shown.plan === before.plan) return;
  const added = labelsOf(shown.plan).find((label) => !labelsOf(before.plan).includes(label));
  if (added === undefined) return;
  if (shown.plan.space.length > 1) return useMap.setState({ unknown: added });
  chooseView('more', PLOTS);
  if (useChoices.getState().enlarged !== 'more') useChoices.setState({ enlarged: undefined });
});
