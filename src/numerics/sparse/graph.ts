import type { SparsePattern } from './matrix.js';

export interface Graph extends SparsePattern {
  /** For each entry (i, j) of the matrix, the place of (j, i). */
  readonly mirrors: Int32Array;
}

/** The pattern of A + Aᵀ, in which a row's columns are a node's neighbours. Those that A lacks come last. */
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
  return graphOf({ size, rowStarts: starts, columns: neighbours });
}

/** For each row, the first of its neighbours that has the same columns in the same order, or else the row itself. */
export function leadersOf({ size, rowStarts, columns }: SparsePattern): Int32Array {
  const leaders = new Int32Array(size);
  for (let row = 0; row < size; row++) {
    const start = rowStarts[row];
    const end = rowStarts[row + 1];
    leaders[row] = row;
    for (let entry = start; entry < end && leaders[row] === row; entry++) {
      const other = columns[entry];
      if (other >= row || leaders[other] !== other || rowStarts[other + 1] - rowStarts[other] !== end - start) continue;
      const gap = rowStarts[other] - start;
      let k = end - 1;
      while (k >= start && columns[k] === columns[k + gap]) k--;
      if (k < start) leaders[row] = other;
    }
  }
  return leaders;
}
