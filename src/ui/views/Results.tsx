import type { ReactElement, ReactNode } from 'react';
import { formatNumber } from '../format.js';
import { Scrubber } from '../playback/Scrubber.js';
import { usePlayback } from '../playback/store.js';
import { Notes } from '../problem/Typeset.js';
import { Icon } from '../shell/Icon.js';
import type { Recording } from '../solver/recording.js';
import { isStale, isUnderWay, useRun, type RunState } from '../solver/store.js';
import { usePinned, useStudies } from '../studies/store.js';
import { PinBadge, studyViews } from '../studies/views.js';
import { arrange, type Arrangement } from './arrange.js';
import { Card } from './Card.js';
import { useChoices } from './choices.js';
import { Domain } from './plane/Domain.js';
import { plotViews } from './plots/index.js';
import { Tools } from './Tools.js';

type Place = Exclude<keyof Arrangement, 'upright'>;

const CARDS: readonly (readonly [Place, string])[] = [
  ['main', 'Solution'],
  ['more', 'Further views'],
  ['record', 'Accuracy and work'],
];

function excuse(state: RunState): string {
  if (isUnderWay(state)) return 'Solving…';
  if (state.phase.kind === 'done' && state.phase.verdict.kind === 'invalid') {
    return 'The solution appears here once the text is a whole problem. The list under it says what is missing.';
  }
  if (state.phase.kind === 'crashed') return 'Nothing has been solved. The line below says why, and how to go on.';
  return 'The run ended before it had anything to show.';
}

const DOMAIN = { name: 'Domain', Component: Domain };

/** A region gets a view. While its text cannot be solved, that view takes over a card: the large one, unless it is a map. */
function useArrangement(recording: Recording, single: boolean): Arrangement {
  const hasRegion = useRun(({ review }) => review?.boundary !== undefined);
  const invalid = useRun(({ review }) => !review?.plan);
  const studies = useStudies((state) => state.names);
  const pinned = usePinned((state) => state.recording);
  const own = arrange(recording, pinned);
  const arrangement = { ...own, main: [...own.main, ...(single ? plotViews(recording) : []), ...studyViews(studies)] };
  if (!hasRegion) return arrangement;
  if (!invalid) return { ...arrangement, more: [...arrangement.more, DOMAIN] };
  return { ...arrangement, [recording.plan.space.length === 2 ? 'more' : 'main']: [DOMAIN] };
}

interface CardsProps {
  readonly recording: Recording;
  /** There is room for one card only. */
  readonly single: boolean;
  readonly children: ReactNode;
}

function Cards({ recording, single, children }: CardsProps): ReactElement {
  const enlarged = useChoices((state) => state.enlarged);
  const arrangement = useArrangement(recording, single);
  const filled = CARDS.filter(([place]) => arrangement[place].length > 0);
  const alone = filled.filter(([place]) => place === enlarged);
  const cards = alone.length > 0 ? alone : filled.slice(0, single ? 1 : undefined);
  return (
    <div className={`cards of-${cards.length}${arrangement.upright ? ' upright' : ''}`}>
      {cards
        .map(([place, label], i) => [
          <Card
            key={place}
            place={place}
            label={label}
            views={arrangement[place]}
            recording={recording}
            enlarged={alone.length > 0}
            onEnlarge={() => useChoices.setState({ enlarged: alone.length > 0 ? undefined : place })}
          />,
          i === 0 && <Scrubber key="scrubber" recording={recording} />,
          i === 0 && children,
        ])
        .flat()}
    </div>
  );
}

/** Says so while the time on show is past the one up to which the answer holds. */
function PastTolerance(): ReactElement | null {
  const until = useRun(({ phase }) =>
    phase.kind === 'done' && 'holdsUntil' in phase.verdict ? phase.verdict.holdsUntil : undefined,
  );
  const past = usePlayback(({ at }) => until !== undefined && at > until);
  if (until === undefined || !past) return null;
  return (
    <span className="badge">
      <Icon name="warning" />
      Not within tolerance after t = {formatNumber(until)}
    </span>
  );
}

/** The title, the notes and the plots; if `compact`, the title and one plot. `children` go under the scrubber. */
export function Results({ compact = false, children }: { compact?: boolean; children?: ReactElement }): ReactElement {
  const outline = useRun((state) => state.outline);
  const shown = useRun((state) => state.shown);
  const stale = useRun(isStale);
  const updating = useRun((state) => shown !== undefined && isUnderWay(state) && shown.text !== state.text);
  const placeholder = useRun(excuse);
  const hasRegion = useRun(({ review }) => review?.boundary !== undefined);
  return (
    <section className={`results${stale ? ' stale' : ''}`} aria-label="Results" tabIndex={-1}>
      <header>
        <h2>{outline?.title ?? 'Solution'}</h2>
        {stale && (
          <span className="badge">
            <Icon name="warning" />
            Stale: from the last text that ran
          </span>
        )}
        {!stale && <PastTolerance />}
        {updating && <span className="badge updating">Updating…</span>}
        <PinBadge />
        {!compact && <Tools />}
      </header>
      {!compact && outline && outline.notes.length > 0 && <Notes lines={outline.notes} />}
      {shown ? (
        <Cards recording={shown} single={compact}>
          {children}
        </Cards>
      ) : (
        <>
          {hasRegion && (
            <div className="card unsolved">
              <Domain />
            </div>
          )}
          <p className="placeholder">{placeholder}</p>
          {children}
        </>
      )}
    </section>
  );
}
