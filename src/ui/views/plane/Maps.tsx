import { useCallback, useMemo, type ReactElement } from 'react';
import type { Field } from '../../../field/field.js';
import { counted } from '../../format.js';
import { useFrame } from '../../playback/hooks.js';
import { FieldMap, UnknownChoice } from '../map/FieldMap.js';
import { NoErrorMap } from '../map/NoErrorMap.js';
import { ProfileView } from '../map/ProfileView.js';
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
  const { hasExact } = useUnknown(recording.plan);
  if (hasExact) return <PlaneMap recording={recording} label="Error field" error />;
  return <NoErrorMap recording={recording} />;
}

export function Profile({ recording }: ViewProps): ReactElement {
  const { plan } = recording;
  const sheetFor = useCallback(
    (field: Field, component: number) => planeSheet(asPlane(field), component, plan),
    [plan],
  );
  return <ProfileView {...{ recording, sheetFor, valueExtent }} />;
}
