import { createContext, use } from 'react';
import { create } from 'zustand';
import type { ViewSettings } from '../../files/view.js';
import type { Recording } from '../solver/recording.js';
import { useRun } from '../solver/store.js';

/** Which views the user has picked, and what is set within them. The fields are those of `SharedView`. */
interface Choices {
  readonly cards: Readonly<Partial<Record<string, string>>>;
  readonly enlarged: string | undefined;
  readonly settings: Readonly<Partial<Record<string, ViewSettings>>>;
}

export const useChoices = create<Choices>(() => ({ cards: {}, enlarged: undefined, settings: {} }));

export const chooseView = (place: string, name: string): void =>
  useChoices.setState(({ cards }) => ({ cards: { ...cards, [place]: name } }));

/** The name of the view that a component is part of. */
export const ViewName = createContext('');

/** Like `useState`, for what outlasts a change of tab and goes into a link. */
export function useSetting<Key extends keyof ViewSettings>(
  key: Key,
): [ViewSettings[Key], (value: ViewSettings[Key]) => void] {
  const view = use(ViewName);
  return [
    useChoices(({ settings }) => settings[view]?.[key]),
    (value) =>
      useChoices.setState(({ settings }) => ({
        settings: { ...settings, [view]: { ...settings[view], [key]: value } },
      })),
  ];
}

/** Views start afresh when the problem becomes one of another shape. */
export const shapeOf = ({ plan: { space, time, unknowns }, frames }: Recording): string =>
  JSON.stringify([frames[0].field.kind, space.map(({ name }) => name), !time, unknowns.map(({ varies }) => varies)]);

useRun.subscribe(({ shown }, { shown: before }) => {
  if (shown && before && shown.plan !== before.plan && shapeOf(shown) !== shapeOf(before))
    useChoices.setState({ settings: {} });
});
