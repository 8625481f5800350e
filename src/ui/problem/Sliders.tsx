import { useRef, useState, type CSSProperties, type ReactElement } from 'react';
import { setParameter } from '../../language/index.js';
import type { Slider } from '../../problem/problem.js';
import { edit, useDocument } from '../document/store.js';
import { formatNumber } from '../format.js';
import { useRun } from '../solver/store.js';
import { notchCount, notchOf, valueOf, type SliderRange } from './scale.js';
import { Maths } from './Typeset.js';

/** What the user last did with a slider. It stands until the text changes by other means. */
interface Move {
  readonly notch: number;
  /** A range that was made up around the value must not move along with it. */
  readonly range: SliderRange;
  readonly epoch: number;
}

/** Counts the edits that no slider made. */
let epoch = 0;
useDocument.subscribe(({ cause }) => cause !== 'slider' && epoch++);

function SliderRow({ slider }: { slider: Slider }): ReactElement {
  const [lastMove, setLastMove] = useState<Move>();
  const gesture = useRef(Symbol());
  const now = useDocument(() => epoch);
  const move = lastMove?.epoch === now ? lastMove : undefined;
  const range = move?.range ?? slider;
  const notch = move?.notch ?? notchOf(range, slider.value);
  const shown = formatNumber(move ? valueOf(range, notch) : slider.value, 6);

  function moveTo(next: number): void {
    setLastMove({ notch: next, range, epoch: now });
    edit((text) => setParameter(text, slider.name, valueOf(range, next)), 'slider', gesture.current);
  }

  return (
    <div className="slider">
      <Maths latex={slider.latex} plain={slider.name} />
      <input
        type="range"
        aria-label={slider.name}
        aria-valuetext={shown}
        title={`From ${formatNumber(range.min)} to ${formatNumber(range.max)}`}
        max={notchCount(range)}
        value={notch}
        style={{ '--filled': notch / notchCount(range) } as CSSProperties}
        onPointerDown={() => (gesture.current = Symbol())}
        onBlur={() => (gesture.current = Symbol())}
        onChange={({ target }) => moveTo(target.valueAsNumber)}
      />
      <span className="readout">{shown}</span>
    </div>
  );
}

const MOST_SLIDERS = 100;

export function Sliders(): ReactElement | null {
  const sliders = useRun(({ outline }) => outline?.sliders);
  if (!sliders?.length) return null;
  return (
    <div className="sliders" role="group" aria-label="Parameters">
      {sliders.slice(0, MOST_SLIDERS).map((slider) => (
        <SliderRow key={slider.name} slider={slider} />
      ))}
    </div>
  );
}
