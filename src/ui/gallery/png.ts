import { zlibSync } from 'fflate';

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

const word = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, data: Iterable<number>): number[] {
  const body = Uint8Array.from([...new TextEncoder().encode(type), ...data]);
  return [...word(body.length - 4), ...body, ...word(crc32(body))];
}

/** A picture of at most 256 colours as a PNG file with a palette, which is a third the size of a canvas's own. */
export function indexedPng(pixels: Uint32Array, width: number): Uint8Array {
  const colours = [...new Set(pixels)];
  const channels = new Uint8Array(Uint32Array.from(colours).buffer);
  const height = pixels.length / width;
  // Each row begins with a zero: it is not filtered.
  const rows = new Uint8Array(height * (width + 1));
  pixels.forEach((pixel, i) => (rows[i + Math.floor(i / width) + 1] = colours.indexOf(pixel)));
  return Uint8Array.from([
    ...new TextEncoder().encode('_PNG\r\n\x1a\n').with(0, 137),
    ...chunk('IHDR', [...word(width), ...word(height), 8, 3, 0, 0, 0]),
    ...chunk(
      'PLTE',
      channels.filter((_, i) => i % 4 < 3),
    ),
    ...chunk(
      'tRNS',
      channels.filter((_, i) => i % 4 === 3),
    ),
    ...chunk('IDAT', zlibSync(rows, { level: 9 })),
    ...chunk('IEND', []),
  ]);
}
