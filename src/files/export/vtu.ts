/** A solution as a VTK unstructured grid, which ParaView and meshio read. */
import type { Field } from '../../field/field.js';
import { samplesOf } from './samples.js';

const CELL_TYPES = { 2: 3, 3: 5, 4: 9, 8: 12 };

/** Anything but plain ASCII is written as a character reference, and control characters are dropped. */
const escaped = (text: string): string =>
  text.replaceAll(/\p{C}/gu, '').replaceAll(/[^\w .()[\]+*/^=,-]/gu, (character) => `&#${character.codePointAt(0)};`);

function base64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let from = 0; from < bytes.length; from += 3 * 2048)
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(from, from + 3 * 2048))));
  return pieces.join('');
}

/** Inline binary: the number of bytes and then the bytes, in base64. */
function dataArray(attributes: string, values: Float64Array | Uint32Array | Uint8Array): string {
  const type = values instanceof Float64Array ? 'Float64' : values instanceof Uint32Array ? 'UInt32' : 'UInt8';
  const bytes = new Uint8Array(4 + values.byteLength);
  new DataView(bytes.buffer).setUint32(0, values.byteLength, true);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 4);
  return `<DataArray type="${type}" ${attributes} format="binary">${base64(bytes)}</DataArray>`;
}

/** A polar grid becomes its disk. The cells of a plane mesh share no points, since the field may jump between them. */
export function vtuOf(names: readonly string[], field: Field, t: number | null): string {
  const { coordinates, values, corners, cells } = samplesOf(field);
  const count = cells.length / corners;
  const points = new Float64Array(3 * values[0].length);
  coordinates.forEach((along, axis) => along.forEach((value, p) => (points[3 * p + axis] = value)));
  if (field.kind === 'grid' && field.coordinates === 'polar')
    coordinates[0].forEach((r, p) =>
      points.set([r * Math.cos(coordinates[1][p]), r * Math.sin(coordinates[1][p])], 3 * p),
    );
  const time =
    t === null
      ? []
      : ['<FieldData>', dataArray('Name="TimeValue" NumberOfTuples="1"', Float64Array.of(t)), '</FieldData>'];
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32">',
    '<UnstructuredGrid>',
    ...time,
    `<Piece NumberOfPoints="${values[0].length}" NumberOfCells="${count}">`,
    `<PointData Scalars="${escaped(names[0])}">`,
    ...values.map((own, c) => dataArray(`Name="${escaped(names[c])}"`, own)),
    '</PointData>',
    '<Points>',
    dataArray('Name="Points" NumberOfComponents="3"', points),
    '</Points>',
    '<Cells>',
    dataArray('Name="connectivity"', cells),
    dataArray(
      'Name="offsets"',
      Uint32Array.from({ length: count }, (_, i) => corners * (i + 1)),
    ),
    dataArray('Name="types"', new Uint8Array(count).fill(CELL_TYPES[corners])),
    '</Cells>',
    '</Piece>',
    '</UnstructuredGrid>',
    '</VTKFile>\n',
  ].join('\n');
}

/** ParaView's index of the files of a time series. */
export function pvdOf(files: readonly { readonly name: string; readonly t: number }[]): string {
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="0.1">',
    '<Collection>',
    ...files.map(({ name, t }) => `<DataSet timestep="${t}" file="${escaped(name)}"/>`),
    '</Collection>',
    '</VTKFile>\n',
  ].join('\n');
}
