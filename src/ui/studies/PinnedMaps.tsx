import { useMemo, type ReactElement } from 'react';
import { extentOf, type Range } from '../chart/range.js';
import { useFrame } from '../playback/hooks.js';
import type { Recording } from '../solver/recording.js';
import { useSetting } from '../views/choices.js';
import { runExtent } from '../views/extent.js';
import { valueExtent as gridExtent } from '../views/grid/nodes.js';
import { SliceChoice, useSlicing } from '../views/grid/slicing.js';
import { useColourScale } from '../views/map/colours.js';
import { MapBar, MapPanel, UnknownChoice } from '../views/map/FieldMap.js';
import { useMap, useUnknown } from '../views/map/store.js';
import { valueExtent as planeExtent } from '../views/plane/cells.js';
import type { ViewProps } from '../views/view.js';
import { combined, extentOfSheet, sheetOfField } from './sheets.js';
import { pinnedIndex, pinnedName, usePinnedRun } from './store.js';
import { usePinnedSheet } from './usePinnedSheet.js';

const [BOTH, DIFFERENCE] = ['side by side', 'difference'];
const MESH = { noun: 'Mesh', size: '' };

const extentOfRun = ({ frames }: Recording, index: number): Range =>
  runExtent(frames, (frame) => (frame.field.kind === 'plane' ? planeExtent : gridExtent)(frame, index));

/** The run on show beside the pinned one, on one scale of colours, or the first less the second. */
export function PinnedMaps({ recording }: ViewProps): ReactElement {
  const { plan } = recording;
  const frame = useFrame(recording);
  const pinned = usePinnedRun(recording);
  const slicing = useSlicing();
  const fitted = useMap((state) => state.fitted);
  const { name, index, range, colour } = useUnknown(plan);
  const earlier = usePinnedSheet(recording, name);
  const [chosen, choose] = useSetting('quantity');
  const subtracts = chosen === DIFFERENCE;
  const other = pinned && pinnedIndex(pinned, name);

  const maps = useMemo(() => {
    if (!earlier) return [];
    const own = sheetOfField(frame.field, index, plan, slicing);
    const drawn = subtracts
      ? [
          {
            label: 'Difference from the pinned run',
            quantity: `${name} − ${pinnedName(name)}`,
            sheet: combined(1, own, -1, earlier),
          },
        ]
      : [
          { label: 'This run', quantity: name, sheet: own },
          { label: 'Pinned run', quantity: pinnedName(name), sheet: earlier },
        ];
    return drawn.map((map) => ({ ...map, extent: extentOfSheet(map.sheet) }));
  }, [plan, frame, earlier, name, index, slicing, subtracts]);

  const lasting = useMemo(
    () =>
      pinned && other !== undefined && !subtracts && !fitted
        ? [extentOfRun(recording, index), extentOfRun(pinned, other)]
        : undefined,
    [recording, pinned, index, other, subtracts, fitted],
  );
  const scale = useColourScale(
    extentOf((lasting ?? maps.map(({ extent }) => extent)).flat()),
    subtracts,
    subtracts ? {} : { colour, range: fitted ? undefined : range },
  );
  return (
    <div className="chart">
      <MapBar noun={MESH.noun}>
        <select
          aria-label="Comparison"
          value={subtracts ? DIFFERENCE : BOTH}
          onChange={({ target }) => choose(target.value)}
        >
          <option>{BOTH}</option>
          <option>{DIFFERENCE}</option>
        </select>
        <UnknownChoice plan={plan} />
        <SliceChoice plan={plan} />
      </MapBar>
      <div className="map-pair">
        {maps.map((map) => (
          <div key={map.label} className="chart">
            <MapPanel {...map} scale={scale} contoured={false} mesh={MESH} />
          </div>
        ))}
        {maps.length === 0 && (
          <p className="placeholder">The pinned run has no {other === undefined ? name : 'frame at this time'}.</p>
        )}
      </div>
    </div>
  );
}
