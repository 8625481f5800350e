/**
 * Arrays with an entry for each nonzero, used again from mesh to mesh. Fresh ones cost page faults and bring on collections
 * of garbage, which took as long as the factors of a small mesh.
 */
const KEPT_BYTES = 2 ** 26;
const spare: ArrayBuffer[] = [];

function bufferOf(bytes: number): ArrayBuffer {
  const fitting = spare.findIndex(({ byteLength }) => byteLength >= bytes && byteLength < 3 * bytes);
  // The next mesh is usually a little larger. Pages that are never touched cost nothing.
  return fitting < 0 ? new ArrayBuffer(8 * Math.ceil(bytes / 6)) : spare.splice(fitting, 1)[0];
}

/** These hold old numbers. */
export const usedReals = (length: number): Float64Array => new Float64Array(bufferOf(8 * length), 0, length);
export const usedWholes = (length: number): Int32Array => new Int32Array(bufferOf(4 * length), 0, length);

/** The array must not be touched again. */
export function recycle({ buffer }: Float64Array | Int32Array): void {
  if (!(buffer instanceof ArrayBuffer) || buffer.byteLength > KEPT_BYTES) return;
  spare.unshift(buffer);
  let kept = 0;
  const excess = spare.findIndex(({ byteLength }, k) => (kept += byteLength) > KEPT_BYTES || k === 40);
  if (excess > 0) spare.length = excess;
}
