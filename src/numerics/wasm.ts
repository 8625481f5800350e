/** Memory is made at the size that is needed. Growing it detaches a buffer, and from then on V8 runs every loop over a typed array about a tenth slower. */
export const PAGE = 65536;

const modules = new Map<string, WebAssembly.Module>();

/** The functions of an `import … from '…?wasm'`, with a memory of their own. Pages that are never touched cost nothing. */
// oxlint-disable-next-line typescript/no-unnecessary-type-parameters -- only the caller knows what its module exports
export function instantiate<Kernels>(encoded: string, bytes: number): Kernels {
  const compiled =
    modules.get(encoded) ??
    new WebAssembly.Module(Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0)));
  modules.set(encoded, compiled);
  const memory = new WebAssembly.Memory({ initial: 1 + Math.ceil(bytes / PAGE) });
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernels;
}

const LEAST_BYTES = 4e6;
/** A memory cannot shrink, so one that is above this size and far above the need is replaced. */
const KEPT_BYTES = 32e6;

/** Kernels whose callers copy their data in and out, and so own nothing that would have to be freed. */
export class Scratchpad<Kernels extends { readonly memory: WebAssembly.Memory }> {
  /** The whole memory, until the next `reserve`. Entry i is at address 8 i. */
  heap = new Float64Array(0);
  private kernels: Kernels | undefined;

  constructor(private readonly encoded: string) {}

  /** Makes room for this many numbers. If `heap` is then another array, its contents are gone. */
  reserve(count: number): Kernels {
    const wasteful = this.heap.byteLength > Math.max(KEPT_BYTES, 800 * count);
    if (this.kernels && count <= this.heap.length && !wasteful) return this.kernels;
    this.kernels = instantiate<Kernels>(this.encoded, Math.max(LEAST_BYTES, 12 * count));
    this.heap = new Float64Array(this.kernels.memory.buffer);
    return this.kernels;
  }
}
