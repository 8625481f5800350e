import { useCallback, useMemo, type ReactElement } from 'react';
import type { Field } from '../../../field/field.js';
import { useFrame } from '../../playback/hooks.js';
import { FieldMap, UnknownChoice } from '../map/FieldMap.js';
import { NoErrorMap } from '../map/NoErrorMap.js';
import { ProfileView } from '../map/ProfileView.js';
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
  const { hasExact } = useUnknown(recording.plan);
  const { exact } = useFrame(recording);
  if (hasExact && exact) return <GridMap recording={recording} label="Error field" error />;
  return <NoErrorMap recording={recording} />;
}

export function Profile({ recording }: ViewProps): ReactElement {
  const { plan } = recording;
  const slicing = useSlicing();
  const sheetFor = useCallback(
    (field: Field, component: number, exact: boolean) =>
      sheetOf(componentField(field, component), plan, slicing, exact),
    [plan, slicing],
  );
  return <ProfileView {...{ recording, sheetFor, valueExtent }} />;
}
