import { lazy, type ReactElement } from 'react';
import { Icon, IconButton } from '../shell/Icon.js';
import type { View } from '../views/view.js';
import { loadStudies, usePinned } from './store.js';

const Study = lazy(async () => ({ default: (await loadStudies()).Study }));

export const PinnedMaps = lazy(async () => ({ default: (await loadStudies()).PinnedMaps }));

export const studyViews = (names: readonly string[]): View[] => names.map((name) => ({ name, Component: Study }));

/** Says what is pinned, and lets it go. */
export function PinBadge(): ReactElement | null {
  const { label, recording, doubt } = usePinned();
  if (label === undefined) return null;
  const words = `${recording || doubt ? 'Pinned' : 'Solving the pinned run'}${label && `: ${label}`}`;
  return (
    <span className={`badge pinned${doubt ? ' doubtful' : ''}`} title={doubt ?? words}>
      <Icon name={doubt ? 'warning' : 'pin'} />
      <span>{doubt ? `${words}. ${doubt}` : words}</span>
      <IconButton icon="close" label="Unpin" onClick={() => void loadStudies().then(({ unpin }) => unpin())} />
    </span>
  );
}
