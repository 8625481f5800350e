import { Tabs } from 'radix-ui';
import { Suspense, useMemo, type ReactElement } from 'react';
import { Boundary } from '../shell/Boundary.js';
import { IconButton } from '../shell/Icon.js';
import type { Recording } from '../solver/recording.js';
import { chooseView, shapeOf, useChoices, ViewName } from './choices.js';
import { Offered, useMap } from './map/store.js';
import { holderOf, labelsOf } from './plots/recording.js';
import { componentsOf } from './unknowns.js';
import type { View } from './view.js';

interface CardProps {
  readonly place: string;
  readonly label: string;
  readonly views: readonly View[];
  readonly recording: Recording;
  readonly enlarged: boolean;
  readonly onEnlarge: () => void;
}

export function Card({ place, label, views, recording, enlarged, onEnlarge }: CardProps): ReactElement {
  const chosen = useChoices(({ cards }) => cards[place]);
  const index = Math.max(
    0,
    views.findIndex(({ name }) => name === chosen),
  );
  const { name, Component, ofChosen } = views[index];
  const quantity = useMap(({ unknown }) => unknown);
  const { plan } = recording;
  const offered = useMemo(
    () =>
      ofChosen
        ? [...new Set([...componentsOf(plan, true).map((unknown) => unknown.name), ...labelsOf(plan)])]
        : undefined,
    [plan, ofChosen],
  );
  return (
    <Tabs.Root
      className={`card ${place}${views.length === 1 ? ' single' : ''}`}
      data-view={name}
      value={String(index)}
      onValueChange={(value) => chooseView(place, views[Number(value)].name)}
    >
      <Tabs.List aria-label={label}>
        {views.map((view, i) => (
          <Tabs.Trigger key={view.name} value={String(i)}>
            {view.name}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      <IconButton
        className={enlarged ? 'enlarge undo' : 'enlarge'}
        icon={enlarged ? 'shrink' : 'enlarge'}
        label={enlarged ? 'Show all plots' : `Enlarge ${name}`}
        onClick={onEnlarge}
      />
      <Tabs.Content value={String(index)} tabIndex={-1}>
        <Boundary key={`${name} ${shapeOf(recording)}`} subject="This plot">
          <ViewName value={name}>
            <Suspense>
              <Offered value={offered}>
                <Component recording={ofChosen ? holderOf(recording, quantity) : recording} />
              </Offered>
            </Suspense>
          </ViewName>
        </Boundary>
      </Tabs.Content>
    </Tabs.Root>
  );
}
