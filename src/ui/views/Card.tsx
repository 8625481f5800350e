import { Tabs } from 'radix-ui';
import { useState, type ReactElement } from 'react';
import { Boundary } from '../shell/Boundary.js';
import { IconButton } from '../shell/Icon.js';
import type { Recording } from '../solver/recording.js';
import type { View } from './view.js';

interface CardProps {
  readonly className: string;
  readonly label: string;
  readonly views: readonly View[];
  readonly recording: Recording;
  readonly enlarged: boolean;
  readonly onEnlarge: () => void;
}

export function Card({ className, label, views, recording, enlarged, onEnlarge }: CardProps): ReactElement {
  const [chosen, setChosen] = useState<string>();
  const index = Math.max(
    0,
    views.findIndex(({ name }) => name === chosen),
  );
  const { name, Component } = views[index];
  // A view starts afresh when the problem becomes one of another shape.
  const { space, time, unknowns } = recording.plan;
  const { kind } = recording.frames[0].field;
  const shape = JSON.stringify([
    name,
    kind,
    space.map((axis) => axis.name),
    !time,
    unknowns.map(({ varies }) => varies),
  ]);
  return (
    <Tabs.Root
      className={`card ${className}${views.length === 1 ? ' single' : ''}`}
      value={String(index)}
      onValueChange={(value) => setChosen(views[Number(value)].name)}
    >
      <Tabs.List aria-label={label}>
        {views.map((view, i) => (
          <Tabs.Trigger key={view.name} value={String(i)}>
            {view.name}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      <IconButton
        className="enlarge"
        icon={enlarged ? 'shrink' : 'enlarge'}
        label={enlarged ? 'Show all plots' : `Enlarge ${name}`}
        onClick={onEnlarge}
      />
      <Tabs.Content value={String(index)} tabIndex={-1}>
        <Boundary key={shape} subject="This plot">
          <Component recording={recording} />
        </Boundary>
      </Tabs.Content>
    </Tabs.Root>
  );
}
