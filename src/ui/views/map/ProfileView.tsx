import { useMemo, type ReactElement } from 'react';
import type { Field } from '../../../field/field.js';
import { curveColour, usePalette } from '../../chart/palette.js';
import type { Range } from '../../chart/range.js';
import { useFrame } from '../../playback/hooks.js';
import type { StoredFrame } from '../../solver/recording.js';
import { pinnedName } from '../../studies/store.js';
import { usePinnedSheet } from '../../studies/usePinnedSheet.js';
import { runExtent } from '../extent.js';
import type { ViewProps } from '../view.js';
import { scaleFor } from './colours.js';
import { ProfileChart, type ProfileCurve } from './ProfileChart.js';
import type { Sheet } from './sheet.js';
import { useUnknown } from './store.js';

interface ProfileProps extends ViewProps {
  /** Memoised. */
  readonly sheetFor: (field: Field, component: number, exact: boolean) => Sheet;
  readonly valueExtent: (frame: StoredFrame, component: number) => Range;
}

/** The chosen unknown along a line on the map, with its exact solution and the pinned run. */
export function ProfileView({ recording, sheetFor, valueExtent }: ProfileProps): ReactElement {
  const { plan, frames } = recording;
  const frame = useFrame(recording);
  const palette = usePalette();
  const { name, index, hasExact, range, colour } = useUnknown(plan);
  const [low, high] = useMemo(
    () => range ?? scaleFor(runExtent(frames, (other) => valueExtent(other, index))).range,
    [frames, index, range, valueExtent],
  );
  const pinned = usePinnedSheet(recording, name);
  const curves = useMemo<ProfileCurve[]>(() => {
    const extent = [low, high] as const;
    const computed = {
      name,
      colour: curveColour(palette, { index, colour }),
      sheet: sheetFor(frame.field, index, false),
      extent,
      asked: range !== undefined,
    };
    const earlier = pinned ? [{ ...computed, name: pinnedName(name), stroke: 'dash' as const, sheet: pinned }] : [];
    if (!hasExact || !frame.exact) return [computed, ...earlier];
    const exact = sheetFor(frame.exact, index, true);
    return [computed, { name: `exact ${name}`, colour: palette.ink, stroke: 'dash', sheet: exact, extent }, ...earlier];
  }, [frame, sheetFor, name, index, hasExact, low, high, palette, pinned, range, colour]);
  return <ProfileChart curves={curves} />;
}
