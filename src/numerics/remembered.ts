/** Computes a table once for each whole number, such as a degree. Callers share the result and must not change it. */
export function remembered<Table>(compute: (key: number) => Table): (key: number) => Table {
  const tables = new Map<number, Table>();
  return (key) => {
    let table = tables.get(key);
    if (table === undefined) tables.set(key, (table = compute(key)));
    return table;
  };
}
