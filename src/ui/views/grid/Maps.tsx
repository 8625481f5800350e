import { useMemo, type ReactElement } from 'react';
import { curveColour, usePalette } from '../../chart/palette.js';
import { useFrame } from '../../playback/hooks.js';
import { pinnedName } from '../../studies/store.js';
import { usePinnedSheet } from '../../studies/usePinnedSheet.js';
import { runExtent } from '../extent.js';
import { scaleFor } from '../map/colours.js';
import { FieldMap, UnknownChoice } from '../map/FieldMap.js';
import { ProfileChart, type ProfileCurve } from '../map/ProfileChart.js';
import { useUnknown } from '../map/store.js';
import type { ViewProps } from '../view.js';
import { asGrid, componentField, meshOf, valueExtent } from './nodes.js';
import { useShown } from './shown.js';
import { sheetOf, SliceChoice, useSlicing } from './slicing.js';

interface GridMapProps extends ViewProps {
  readonly label: string;
  readonly contoured?: boolean;
  readonly error?: boolean;
}

function GridMap({ recording, label, contoured = false, error }: GridMapProps): ReactElement {
  const { plan } = recording;
  const frame = useFrame(recording);
  const { name, field, extent, scale } = useShown(recording, { error, fluent: true });
  const slicing = useSlicing();
  const sheet = useMemo(() => {
    const own = sheetOf(field, plan, slicing);
    if (!error && !frame.solution) return own;
    // An error or a plot may be on other points than those of the mesh.
    const solution = sheetOf(componentField(frame.solution ?? frame.field, 0), plan, slicing);
    return { ...own, traceMesh: solution.traceMesh };
  }, [field, frame, plan, slicing, error]);
  const cells = meshOf(asGrid(frame.solution ?? frame.field)).map((lines) => new Set(lines).size - 1);
  return (
    <FieldMap
      {...{ label, sheet, extent, scale, contoured }}
      quantity={error ? `${name} − exact` : name}
      mesh={{ noun: 'Grid', size: `${cells.join(' × ')} cells${frame.unfinished ? ', still being solved' : ''}` }}
    >
      <UnknownChoice plan={plan} />
      <SliceChoice plan={plan} />
    </FieldMap>
  );
}

export const HeatMap = (props: ViewProps): ReactElement => <GridMap {...props} label="Heat map" />;

export const Contours = (props: ViewProps): ReactElement => <GridMap {...props} label="Contours" contoured />;

export function ErrorMap({ recording }: ViewProps): ReactElement {
  const { name, hasExact } = useUnknown(recording.plan);
  const { exact } = useFrame(recording);
  if (hasExact && exact) return <GridMap recording={recording} label="Error field" error />;
  return (
    <div className="chart">
      <div className="chart-bar">
        <UnknownChoice plan={recording.plan} />
      </div>
      <p className="placeholder">
        {hasExact ? 'The error is drawn once this grid is solved.' : `The text has no line “exact ${name} = …”.`}
      </p>
    </div>
  );
}

export function Profile({ recording }: ViewProps): ReactElement {
  const { plan, frames } = recording;
  const frame = useFrame(recording);
  const palette = usePalette();
  const slicing = useSlicing();
  const { name, index, hasExact, range, colour } = useUnknown(plan);
  const [low, high] = useMemo(
    () => range ?? scaleFor(runExtent(frames, (other) => valueExtent(other, index))).range,
    [frames, index, range],
  );
  const pinned = usePinnedSheet(recording, name);
  const curves = useMemo<ProfileCurve[]>(() => {
    const extent = [low, high] as const;
    const sheet = sheetOf(componentField(frame.field, index), plan, slicing);
    const computed = {
      name,
      colour: curveColour(palette, { index, colour }),
      sheet,
      extent,
      asked: range !== undefined,
    };
    const earlier = pinned ? [{ ...computed, name: pinnedName(name), stroke: 'dash' as const, sheet: pinned }] : [];
    if (!hasExact || !frame.exact) return [computed, ...earlier];
    const exact = sheetOf(componentField(frame.exact, index), plan, slicing, true);
    return [computed, { name: `exact ${name}`, colour: palette.ink, stroke: 'dash', sheet: exact, extent }, ...earlier];
  }, [plan, frame, slicing, name, index, hasExact, low, high, palette, pinned, range, colour]);
  return <ProfileChart curves={curves} />;
}
