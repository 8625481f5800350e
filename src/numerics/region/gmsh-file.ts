/** Reads Gmsh's MSH format, versions 2.2 and 4.1, as text or binary. */

/** Its message is a clause that follows the file's name. */
export class BadMesh extends Error {}

export interface GmshElement {
  readonly shape: 'line' | 'triangle' | 'quadrangle';
  /** Corners, then the middles of the edges if it is of second order. */
  readonly nodes: readonly number[];
  readonly physicalTags: readonly number[];
}

export interface GmshFile {
  readonly nodes: ReadonlyMap<number, readonly [number, number, number]>;
  readonly elements: readonly GmshElement[];
  readonly curveNames: ReadonlyMap<number, string>;
}

const POINT = 15;
const TYPES = new Map<number, readonly [GmshElement['shape'], number]>([
  [1, ['line', 2]],
  [8, ['line', 3]],
  [2, ['triangle', 3]],
  [9, ['triangle', 6]],
  [3, ['quadrangle', 4]],
  [16, ['quadrangle', 8]],
  [10, ['quadrangle', 9]],
]);
const SOLIDS = new Set([4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19, 29, 30, 31, 92, 93]);

const cutOff = (): BadMesh => new BadMesh('is cut off or damaged. Save it again from Gmsh');
export const solid = (): BadMesh =>
  new BadMesh('is a 3D mesh, and a domain must be flat. Mesh a surface in the x-y plane');

class Cursor {
  binary = false;
  private littleEndian = true;
  private sizeBytes = 8;
  private at = 0;
  private readonly view: DataView;
  private readonly decoder = new TextDecoder();

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The next line that is not blank; undefined at the end. */
  line(): string | undefined {
    while (this.at < this.bytes.length && this.bytes[this.at] <= 32) this.at++;
    if (this.at >= this.bytes.length) return undefined;
    const [from, end] = [this.at, this.bytes.indexOf(10, this.at)];
    this.at = end < 0 ? this.bytes.length : end + 1;
    return this.decoder.decode(this.bytes.subarray(from, Math.min(this.at, from + 1000))).trim();
  }

  beginBinary(sizeBytes: number): void {
    [this.binary, this.sizeBytes] = [true, sizeBytes];
    this.littleEndian = this.integer() === 1;
  }

  integer(): number {
    return this.binary ? this.view.getInt32(this.take(4), this.littleEndian) : this.word();
  }

  size(): number {
    return this.binary && this.sizeBytes === 8
      ? Number(this.view.getBigUint64(this.take(8), this.littleEndian))
      : this.integer();
  }

  real(): number {
    return this.binary ? this.view.getFloat64(this.take(8), this.littleEndian) : this.word();
  }

  /** A count that the rest of the file cannot hold is refused before anything is allocated. */
  list<Item>(count: number, read: (i: number) => Item): Item[] {
    if (!(Number.isInteger(count) && count >= 0 && count <= this.bytes.length - this.at)) throw cutOff();
    const items: Item[] = [];
    for (let i = 0; i < count; i++) items.push(read(i));
    return items;
  }

  private take(length: number): number {
    if ((this.at += length) > this.bytes.length) throw cutOff();
    return this.at - length;
  }

  private word(): number {
    while (this.bytes[this.at] <= 32) this.at++;
    let text = '';
    while (this.bytes[this.at] > 32 && text.length < 40) text += String.fromCharCode(this.bytes[this.at++]);
    if (text === '' || !Number.isFinite(Number(text))) throw cutOff();
    return Number(text);
  }
}

class Reader implements GmshFile {
  readonly nodes = new Map<number, readonly [number, number, number]>();
  readonly elements: GmshElement[] = [];
  readonly curveNames = new Map<number, string>();
  private readonly curveTags = new Map<number, number[]>();
  private old = false;

  constructor(private readonly cursor: Cursor) {
    if (cursor.line() !== '$MeshFormat')
      throw new BadMesh(
        'is not a Gmsh mesh: it does not begin with $MeshFormat. Save the mesh, and not the geometry, as a .msh file',
      );
    const [version, binary, sizeBytes] = (cursor.line() ?? '').split(/\s+/).map(Number);
    if (sizeBytes === undefined) throw cutOff();
    this.old = version >= 2 && version < 3;
    if (!this.old && version !== 4.1) throw new BadMesh(`has Gmsh's format ${version}. Save it as version 4.1 or 2.2`);
    if (binary === 1) cursor.beginBinary(sizeBytes);
    this.skipTo('$EndMeshFormat');
    const seen = new Set<string>();
    for (let heading = cursor.line(); heading !== undefined; heading = cursor.line()) {
      if (!heading.startsWith('$')) throw cutOff();
      if (heading === '$PhysicalNames') this.readNames();
      else if (heading === '$Entities') this.readEntities();
      else if (heading === '$Nodes') this.readNodes();
      else if (heading === '$Elements') this.readElements();
      this.skipTo(`$End${heading.slice(1)}`);
      seen.add(heading);
    }
    if (!seen.has('$Nodes') || !seen.has('$Elements')) throw cutOff();
  }

  private skipTo(end: string): void {
    for (let line = this.cursor.line(); line !== end; line = this.cursor.line()) if (line === undefined) throw cutOff();
  }

  private readNames(): void {
    const { cursor } = this;
    for (const line of cursor.list(Number(cursor.line()), () => cursor.line() ?? '')) {
      const found = /^1\s+(\d+)\s+"(.*)"$/.exec(line);
      if (found) this.curveNames.set(Number(found[1]), found[2]);
    }
  }

  private readEntities(): void {
    const { cursor } = this;
    cursor
      .list(4, () => cursor.size())
      .forEach((count, dimension) => {
        cursor.list(count, () => {
          const tag = cursor.integer();
          cursor.list(dimension === 0 ? 3 : 6, () => cursor.real());
          const physical = cursor.list(cursor.size(), () => Math.abs(cursor.integer()));
          if (dimension === 1) this.curveTags.set(tag, physical);
          if (dimension > 0) cursor.list(cursor.size(), () => cursor.integer());
        });
      });
  }

  private readNodes(): void {
    const { cursor, nodes } = this;
    const position = (): readonly [number, number, number] => [cursor.real(), cursor.real(), cursor.real()];
    if (this.old) cursor.list(Number(cursor.line()), () => nodes.set(cursor.integer(), position()));
    else {
      cursor.list(cursor.list(4, () => cursor.size())[0], () => {
        const [dimension, , parametric] = cursor.list(3, () => cursor.integer());
        for (const tag of cursor.list(cursor.size(), () => cursor.size())) {
          nodes.set(tag, position());
          cursor.list(parametric ? dimension : 0, () => cursor.real());
        }
      });
    }
  }

  private readElement(type: number, physicalTags: readonly number[]): void {
    if (SOLIDS.has(type)) throw solid();
    const [shape, count] = TYPES.get(type) ?? [undefined, 1];
    if (!shape && type !== POINT)
      throw new BadMesh(`has elements of Gmsh's type ${type}. Use triangles or quadrangles of first or second order`);
    const nodes = this.cursor.list(count, () => (this.old ? this.cursor.integer() : this.cursor.size()));
    if (shape) this.elements.push({ shape, nodes, physicalTags });
  }

  private readElements(): void {
    const { cursor } = this;
    const integers = (count: number): number[] => cursor.list(count, () => cursor.integer());
    if (!this.old) {
      cursor.list(cursor.list(4, () => cursor.size())[0], () => {
        const [dimension, entity, type] = integers(3);
        cursor.list(cursor.size(), () => {
          cursor.size();
          this.readElement(type, (dimension === 1 && this.curveTags.get(entity)) || []);
        });
      });
      return;
    }
    const total = Number(cursor.line());
    for (let read = 0; !(read >= total);) {
      const header = integers(3);
      const [type, count, tags] = cursor.binary ? header : [header[1], 1, header[2]];
      if (count < 1) throw cutOff();
      cursor.list(count, () => {
        if (cursor.binary) cursor.integer();
        this.readElement(type, integers(tags).slice(0, 1));
      });
      read += count;
    }
  }
}

/** Throws `BadMesh`. */
export const readGmsh = (bytes: Uint8Array): GmshFile => new Reader(new Cursor(bytes));
