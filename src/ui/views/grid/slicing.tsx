import type { CSSProperties, ReactElement } from 'react';
import { create } from 'zustand';
import type { GridField } from '../../../field/field.js';
import type { Plan } from '../../../run/events.js';
import { useDocument } from '../../document/store.js';
import { formatNumber } from '../../format.js';
import { between, type Sheet } from '../map/sheet.js';
import { flatSheet } from './flat.js';
import { endsOf, sliceOf } from './nodes.js';
import { polarSheet } from './polar.js';

/** How a box in three variables is looked into. */
export interface Slicing {
  /** The variable that is fixed on the maps. */
  readonly axis: number;
  /** Where each variable's slice lies, from 0 to 1. */
  readonly shares: readonly number[];
}

const MIDWAY: Slicing = { axis: 2, shares: [0.5, 0.5, 0.5] };
const NOTCHES = 100;

export const useSlicing = create<Slicing>(() => MIDWAY);

useDocument.subscribe(({ opening }, before) => opening !== before.opening && useSlicing.setState(MIDWAY));

/** A field of one component as the maps show it: in three variables, its slice. */
export function sheetOf(field: GridField, { space }: Plan, { axis, shares }: Slicing, smooth = !!field.breaks): Sheet {
  const names = space.map(({ name }) => name);
  if (field.axes.length === 2) return (field.coordinates === 'polar' ? polarSheet : flatSheet)(field, names, smooth);
  const at = between(endsOf(field.axes[axis]), shares[axis]);
  const sheet = flatSheet(sliceOf(field, axis, at), names.toSpliced(axis, 1), smooth);
  return { ...sheet, coordinatesOf: (point) => sheet.coordinatesOf(point).toSpliced(axis, 0, [names[axis], at]) };
}

interface BarSliderProps {
  readonly label: string;
  readonly readout: string;
  /** From 0 to 1. */
  readonly share: number;
  readonly onChange: (share: number) => void;
}

export function BarSlider({ label, readout, share, onChange }: BarSliderProps): ReactElement {
  return (
    <span className="bar-slider">
      <span className="readout">{readout}</span>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={readout}
        max={NOTCHES}
        value={Math.round(share * NOTCHES)}
        style={{ '--filled': share } as CSSProperties}
        onChange={({ target }) => onChange(target.valueAsNumber / NOTCHES)}
      />
    </span>
  );
}

export function SliceSlider({ plan, axis }: { plan: Plan; axis: number }): ReactElement {
  const shares = useSlicing((state) => state.shares);
  const { name, from, to } = plan.space[axis];
  return (
    <BarSlider
      label={`Slice in ${name}`}
      readout={`${name} = ${formatNumber(between([from, to], shares[axis]))}`}
      share={shares[axis]}
      onChange={(share) => useSlicing.setState({ shares: shares.with(axis, share) })}
    />
  );
}

/** Picks the slice that the maps show. Nothing, in two variables. */
export function SliceChoice({ plan }: { plan: Plan }): ReactElement | null {
  const axis = useSlicing((state) => state.axis);
  const names = plan.space.map(({ name }) => name);
  if (names.length < 3) return null;
  return (
    <>
      <select
        aria-label="Plane of the slice"
        value={axis}
        onChange={({ target }) => useSlicing.setState({ axis: Number(target.value) })}
      >
        {[2, 1, 0].map((fixed) => (
          <option key={fixed} value={fixed}>
            {names.toSpliced(fixed, 1).join('–')}
          </option>
        ))}
      </select>
      <SliceSlider plan={plan} axis={axis} />
    </>
  );
}
