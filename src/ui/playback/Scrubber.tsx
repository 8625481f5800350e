import type { CSSProperties, KeyboardEvent, ReactElement } from 'react';
import { SPEEDS } from '../../files/view.js';
import { formatNumber } from '../format.js';
import { IconButton } from '../shell/Icon.js';
import { reached, type Recording } from '../solver/recording.js';
import { useFrame, useTimeline } from './hooks.js';
import { seek, skip, togglePlayback, usePlayback } from './store.js';
import { allowsLogTime, atShare, shareOf } from './timeline.js';

const NOTCHES = 1000;
const FRAMES_BY_KEY: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

function skipByKey(event: KeyboardEvent): void {
  const count = FRAMES_BY_KEY[event.key];
  if (count) skip(count);
  else if (event.key === ' ') togglePlayback();
  else return;
  event.preventDefault();
}

export function Scrubber({ recording }: { recording: Recording }): ReactElement {
  const { at, playing, speed } = usePlayback();
  const frame = useFrame(recording);
  const timeline = useTimeline(recording);
  const { steady } = timeline;
  const last = reached(recording);
  const share = shareOf(timeline, steady ? frame.at : Math.min(at, last));
  const readout = steady
    ? `${frame.field.kind === 'grid' ? 'grid' : 'mesh'} ${frame.at} of ${last}`
    : `t = ${formatNumber(frame.at)}`;
  const noun = steady ? 'refinement' : 'frame';
  const track = { '--filled': share, '--reached': shareOf(timeline, last) } as CSSProperties;

  function scrubTo(notch: number): void {
    const wanted = notch === 0 ? recording.frames[0].at : atShare(timeline, notch / NOTCHES);
    seek(steady ? Math.round(wanted) : wanted);
  }

  return (
    <div className="scrubber" role="group" aria-label="Playback">
      <IconButton icon="previous" label={`Previous ${noun}`} onClick={() => skip(-1)} />
      <IconButton
        className="primary"
        icon={playing ? 'pause' : 'play'}
        label={playing ? 'Pause playback' : 'Play'}
        onClick={togglePlayback}
      />
      <IconButton icon="next" label={`Next ${noun}`} onClick={() => skip(1)} />
      <input
        type="range"
        aria-label={steady ? 'Refinement' : 'Time'}
        aria-valuetext={readout}
        max={NOTCHES}
        value={Math.round(share * NOTCHES)}
        style={track}
        onChange={(event) => scrubTo(event.target.valueAsNumber)}
        onKeyDown={skipByKey}
      />
      <span className="readout" data-testid="time">
        {readout}
      </span>
      {!steady && (
        <button
          className="toggle"
          title="Logarithmic time axis"
          aria-pressed={timeline.log}
          disabled={!allowsLogTime(recording)}
          onClick={() => usePlayback.setState({ logTime: !timeline.log, logTimeChosen: true })}
        >
          log t
        </button>
      )}
      <select
        aria-label="Playback speed"
        value={speed}
        onChange={(event) => usePlayback.setState({ speed: Number(event.target.value) })}
      >
        {SPEEDS.map((value) => (
          <option key={value} value={value}>
            {value}×
          </option>
        ))}
      </select>
    </div>
  );
}
