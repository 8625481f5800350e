import { useMemo, type ReactElement } from 'react';
import { curveColour, usePalette } from '../../chart/palette.js';
import { counted } from '../../format.js';
import { useFrame } from '../../playback/hooks.js';
import { pinnedName } from '../../studies/store.js';
import { usePinnedSheet } from '../../studies/usePinnedSheet.js';
import { runExtent } from '../extent.js';
import { scaleFor } from '../map/colours.js';
import { FieldMap, UnknownChoice } from '../map/FieldMap.js';
import { ProfileChart, type ProfileCurve } from '../map/ProfileChart.js';
import { useUnknown } from '../map/store.js';
import type { ViewProps } from '../view.js';
import { ArrowChoice, Arrows, useArrows, vectorsOf } from './Arrows.js';
import { asPlane, valueExtent } from './cells.js';
import { planeSheet } from './sheet.js';
import { useShown } from './store.js';

interface PlaneMapProps extends ViewProps {
  readonly label: string;
  readonly contoured?: boolean;
  readonly error?: boolean;
}

function PlaneMap({ recording, label, contoured = false, error = false }: PlaneMapProps): ReactElement {
  const { plan } = recording;
  const { name, index, field, extent, scale } = useShown(recording, error);
  const frame = useFrame(recording);
  const mesh = asPlane(frame.solution ?? frame.field);
  const arrows = useArrows(frame);
  const vectorAt = useMemo(() => (error ? undefined : vectorsOf(arrows, frame, index)), [arrows, frame, index, error]);
  const sheet = useMemo(
    () => ({ ...planeSheet(field, index, plan), traceMesh: planeSheet(mesh, 0, plan).traceMesh }),
    [field, mesh, index, plan],
  );
  return (
    <FieldMap
      {...{ label, sheet, extent, scale, contoured }}
      quantity={error ? `${name} − exact` : name}
      mesh={{ noun: 'Mesh', size: counted(mesh.degrees.length, 'element') }}
      marks={(viewport) => vectorAt && <Arrows {...{ vectorAt, viewport }} />}
    >
      <UnknownChoice plan={plan} />
      {!error && <ArrowChoice name={name} frame={frame} />}
    </FieldMap>
  );
}

export const HeatMap = (props: ViewProps): ReactElement => <PlaneMap {...props} label="Heat map" />;

export const Contours = (props: ViewProps): ReactElement => <PlaneMap {...props} label="Contours" contoured />;

export function ErrorMap({ recording }: ViewProps): ReactElement {
  const { name, hasExact } = useUnknown(recording.plan);
  if (hasExact) return <PlaneMap recording={recording} label="Error field" error />;
  return (
    <div className="chart">
      <div className="chart-bar">
        <UnknownChoice plan={recording.plan} />
      </div>
      <p className="placeholder">The text has no line “exact {name} = …”.</p>
    </div>
  );
}

export function Profile({ recording }: ViewProps): ReactElement {
  const { plan, frames } = recording;
  const frame = useFrame(recording);
  const palette = usePalette();
  const { name, index, hasExact, range, colour } = useUnknown(plan);
  const [low, high] = useMemo(
    () => range ?? scaleFor(runExtent(frames, (other) => valueExtent(other, index))).range,
    [frames, index, range],
  );
  const pinned = usePinnedSheet(recording, name);
  const curves = useMemo<ProfileCurve[]>(() => {
    const extent = [low, high] as const;
    const sheet = planeSheet(asPlane(frame.field), index, plan);
    const computed = {
      name,
      colour: curveColour(palette, { index, colour }),
      sheet,
      extent,
      asked: range !== undefined,
    };
    const earlier = pinned ? [{ ...computed, name: pinnedName(name), stroke: 'dash' as const, sheet: pinned }] : [];
    if (!hasExact || !frame.exact) return [computed, ...earlier];
    const exact = planeSheet(asPlane(frame.exact), index, plan);
    return [computed, { name: `exact ${name}`, colour: palette.ink, stroke: 'dash', sheet: exact, extent }, ...earlier];
  }, [plan, frame, name, index, hasExact, low, high, palette, pinned, range, colour]);
  return <ProfileChart curves={curves} />;
}
