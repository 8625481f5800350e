/** Reads a table of numbers as spreadsheets and instruments save it. */
import Papa from 'papaparse';
import { decodeText } from './decode.js';
import { LIMITS } from './limits.js';

export interface Sheet {
  /** By column; empty where the file has no heading. */
  readonly headings: readonly string[];
  /** Each with its line in the file. */
  readonly rows: readonly { readonly line: number; readonly cells: readonly string[] }[];
  /** Undefined for an empty cell. Throws `SheetFault` for one that is no number. */
  valueAt(row: Sheet['rows'][number], column: number): number | undefined;
}

/** Its message follows the words: The table "name". */
export class SheetFault extends Error {}

type Row = Sheet['rows'][number];

const NUMERIC = /^[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[ed][-+]?\d+)?%?$/i;
/** 1,234 or 1.234: either a fraction or a thousand. */
const GROUPED = /^[-+]?[1-9]\d{0,2}[.,]\d{3}%?$/;
const NUMBER_WITH = {
  '.': /^[-+]?(?:\d{1,3}(?:,\d{3})+|\d*)(?:\.\d*)?(?:[ed][-+]?\d+)?%?$/i,
  ',': /^[-+]?(?:\d{1,3}(?:\.\d{3})+|\d*)(?:,\d*)?(?:[ed][-+]?\d+)?%?$/i,
};
const MISSING = /^(?:|-|—|n\/?a|#n\/a|nan|null)$/i;
const LONGEST_NUMBER = 60;

/** Without typographic minus signs, and without the spaces and apostrophes that group digits. */
const bare = (cell: string): string =>
  cell
    .normalize('NFKC')
    .replace(/^'/, '')
    .replace(/^\((.*)\)$/, '-$1')
    .replaceAll(/[−–]/g, '-')
    .replaceAll(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, '');
const isNumeric = (cell: string): boolean => cell.length <= LONGEST_NUMBER && NUMERIC.test(bare(cell));
const shown = (cell: string): string => `"${cell.length > 30 ? `${cell.slice(0, 30)}…` : cell}"`;
const isData = ({ cells }: Row): boolean => cells.filter(isNumeric).length >= 2;

function rowsOf(text: string, delimiter: string, preview = 0): Row[] {
  const spaced = delimiter === ' ' ? text.replaceAll(/^[ \t]+|(?<=[ \t])[ \t]+/gm, '') : text;
  let line = 1;
  return Papa.parse<string[]>(spaced, { delimiter, newline: '\n', preview }).data.flatMap((cells) => {
    const row = { line, cells: cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')) };
    line += cells.reduce((lines, cell) => lines + cell.split('\n').length - 1, 1);
    return row.cells.some((cell) => cell !== '') ? row : [];
  });
}

/** The separator that makes the most rows of numbers. A comma may also be a decimal one, so it yields to the others. */
function delimiterOf(text: string): string {
  const head = text.slice(0, 100_000);
  const candidates = [';', '\t', '|', ' ', ','].map((delimiter) => {
    const rows = rowsOf(head, delimiter, 200).filter(isData);
    const clean = rows.filter(({ cells }) => delimiter !== ' ' || !cells.some((cell) => cell.endsWith(',')));
    return { delimiter, rows: clean.length };
  });
  return candidates.reduce((best, next) => (next.rows > best.rows ? next : best)).delimiter;
}

function decimalMarkOf(rows: readonly Row[], delimiter: string): '.' | ',' {
  const marked = rows.flatMap(({ line, cells }) =>
    cells.filter((cell) => /[.,]/.test(cell) && isNumeric(cell)).map((cell) => ({ line, cell: bare(cell) })),
  );
  const [point, comma] = (['.', ','] as const).map((mark) =>
    marked.find(({ cell }) => NUMBER_WITH[mark].test(cell) && !NUMBER_WITH[mark === '.' ? ',' : '.'].test(cell)),
  );
  if (point && comma)
    throw new SheetFault(
      `has a decimal point on line ${point.line} (${shown(point.cell)}) and a decimal comma on line ${comma.line} (${shown(comma.cell)}). Use one of them throughout`,
    );
  if (point ?? comma) return point ? '.' : ',';
  // With nothing to tell them apart, only a point between commas, or spaces, is taken as it stands.
  const doubtful = marked.find(({ cell }) => GROUPED.test(cell) && (cell.includes(',') || delimiter === ';'));
  if (doubtful)
    throw new SheetFault(
      `is ambiguous: ${shown(doubtful.cell)} on line ${doubtful.line} could be a fraction or more than a thousand. Save it without thousands separators, and with another number of decimals than three`,
    );
  return '.';
}

export function readSheet(bytes: Uint8Array): Sheet {
  if (bytes.length > LIMITS.tableBytes)
    throw new SheetFault(`is past the limit of ${LIMITS.tableBytes / 2 ** 20} MB. Keep fewer rows or columns`);
  if ((bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8) || (bytes[0] === 0xd0 && bytes[1] === 0xcf))
    throw new SheetFault('is a workbook or an archive, not text. Save the sheet as CSV');
  const text = decodeText(bytes).replaceAll(/\r\n?/g, '\n').replaceAll('\u001a', '');
  if (text.split('\n', LIMITS.tableRows + 100).length >= LIMITS.tableRows + 100)
    throw new SheetFault(`is past the limit of ${LIMITS.tableRows.toLocaleString('en')} rows. Keep fewer`);
  const delimiter = /^"?sep=(.)"?$/im.exec(text.slice(0, 12))?.[1] ?? delimiterOf(text);
  const all = rowsOf(text, delimiter);
  const isRemark = ({ cells }: Row): boolean => /^(?:[#%]|\/\/)/.test(cells[0]) && !MISSING.test(cells[0]);
  let [first, last] = [all.findIndex((row) => isData(row) && !isRemark(row)), all.findLastIndex(isData)];
  if (first < 0)
    throw new SheetFault('has no row with two numbers in it. It needs a column of places or times, and one of values');
  // A first or last row with one bad cell is data all the same, and must not pass for a title or a footer.
  const holdsNumber = (row: Row | undefined): boolean => row?.cells.some(isNumeric) ?? false;
  const startsWithNumber = (row: Row | undefined): boolean => isNumeric(row?.cells.find(Boolean) ?? '');
  const underHeading = (k: number): boolean =>
    k > 0 && !holdsNumber(all[k - 1]) && all[k - 1].cells.filter(Boolean).length > 1;
  while (startsWithNumber(all[first - 1]) || (holdsNumber(all[first - 1]) && underHeading(first - 1))) first--;
  while (startsWithNumber(all[last + 1])) last++;
  const body = all.slice(first, last + 1).filter((row) => !isRemark(row));
  const columns = [...new Set(body.flatMap(({ cells }) => cells.flatMap((cell, k) => (isNumeric(cell) ? k : []))))];
  columns.sort((a, b) => a - b);
  const picked = ({ line, cells }: Row): Row => ({ line, cells: columns.map((k) => cells[k] ?? '') });
  const titles = all
    .slice(0, first)
    .map(({ line, cells }) => picked({ line, cells: cells[0] === '#' ? cells.slice(1) : cells }).cells)
    .filter((cells) => cells.every((cell) => cell !== ''));
  const headings = titles.findLast((cells) => !cells.some((cell) => /^[[(]/.test(cell))) ?? [];
  const rows = body.map(picked).filter(({ cells }) => cells.join() !== headings.join());
  const mark = decimalMarkOf(rows, delimiter);
  return {
    headings: columns.map((_, k) => headings[k]?.replace(/^[#%]\s*/, '') ?? ''),
    rows,
    valueAt({ line, cells }, column) {
      if (MISSING.test(cells[column])) return undefined;
      const cell = bare(cells[column]);
      const digits = cell
        .replaceAll(mark === '.' ? ',' : '.', '')
        .replace(',', '.')
        .replace(/d/i, 'e');
      const value = cell.endsWith('%') ? Number(digits.slice(0, -1)) / 100 : Number(digits);
      if (isNumeric(cell) && NUMBER_WITH[mark].test(cell) && Number.isFinite(value)) return value;
      throw new SheetFault(
        `has ${shown(cells[column])} on line ${line}, where a number belongs. Correct it or remove the row`,
      );
    },
  };
}
