import type { SparsePattern } from './matrix.js';

export interface Graph extends SparsePattern {
  /** For each entry (i, j) of the matrix, the place of (j, i); −1 if the pattern lacks it. */
  readonly mirrors: Int32Array;
}

/** The pattern of A + Aᵀ, in which a row's columns are a node's neighbours. */
export function graphOf({ size, rowStarts, columns }: SparsePattern): Graph {
  const count = rowStarts[size];
  const columnStarts = new Int32Array(size + 2);
  for (let entry = 0; entry < count; entry++) columnStarts[columns[entry] + 2]++;
  for (let j = 2; j < size + 2; j++) columnStarts[j] += columnStarts[j - 1];
  const [entries, rows] = [new Int32Array(count), new Int32Array(count)];
  for (let row = 0; row < size; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const place = columnStarts[columns[entry] + 1]++;
      entries[place] = entry;
      rows[place] = row;
    }
  }

  const [mirrors, inRow] = [new Int32Array(count), new Int32Array(size).fill(-1)];
  let lacking = 0;
  for (let i = 0; i < size; i++) {
    for (let entry = rowStarts[i]; entry < rowStarts[i + 1]; entry++) inRow[columns[entry]] = entry;
    for (let place = columnStarts[i]; place < columnStarts[i + 1]; place++) {
      const mirror = inRow[rows[place]];
      mirrors[entries[place]] = mirror >= rowStarts[i] ? mirror : -1;
      if (mirror < rowStarts[i]) lacking++;
    }
  }
  if (lacking === 0) return { size, rowStarts, columns, mirrors };

  const [starts, neighbours] = [new Int32Array(size + 1), new Int32Array(count + lacking)];
  for (let i = 0, next = 0; i < size; starts[++i] = next) {
    for (let entry = rowStarts[i]; entry < rowStarts[i + 1]; entry++) neighbours[next++] = columns[entry];
    for (let place = columnStarts[i]; place < columnStarts[i + 1]; place++)
      if (mirrors[entries[place]] < 0) neighbours[next++] = rows[place];
  }
  return { size, rowStarts: starts, columns: neighbours, mirrors };
}
