import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, variable } from '../symbolic/index.js';
import { analyse } from './index.js';

const utf8 = (text) => new TextEncoder().encode(text);
const utf16 = (text) => new Uint8Array(Buffer.from(`\ufeff${text}`, 'utf16le'));
const latin = (text) => new Uint8Array(Buffer.from(text, 'latin1'));

async function read(file, call = 'table("k.csv")', space = 'x in [0, 2]') {
  const bytes = typeof file === 'string' ? utf8(file) : file;
  const text = `${space}\nlet k = ${call}\nlap(u) = 0\nu = 0 on boundary\nguess u = k`;
  const { problem, diagnostics } = await analyse(text, {}, new Map([['k.csv', bytes]]));
  const at = (...point) =>
    evaluate(problem.unknowns[0].guess.value, [], new Map(point.map((x, i) => [variable(i), x])));
  return { at, messages: diagnostics.map(({ message }) => message).join('\n'), diagnostics };
}

describe('a table as spreadsheets save it', () => {
  test.each([
    ['plain', 'x,k\n0,1.5\n1,2.5\n2,1200\n'],
    ['no heading', '0,1.5\n1,2.5\n2,1200'],
    ['semicolons and decimal commas', 'x;k\r\n0;1,5\r\n1;2,5\r\n2;1200\r\n'],
    ['points that group digits', 'x;k\n0;1,5\n1;2,5\n2;1.200\n'],
    ['commas that group digits', 'x,k\n0,1.5\n1,2.5\n2,"1,200.0"\n'],
    ['quoted decimal commas', '"x","k"\n"0","1,5"\n"1","2,5"\n"2","1 200"\n'],
    [
      'a title, units, blank rows and a footer',
      'Run 7, 2024\n,\nx (m),k\n[m],[W/m]\n\n0,1.5\n,\n1,2.5\n2,1200\n\nSource: lab,\n',
    ],
    ['an empty first column', ',x,k,\n,0,1.5,\n,1,2.5,\n,2,1.2E+03,\n'],
    ['a separator line', 'sep=;\nx;k\n0;1.5\n1;2.5\n2;1200\n'],
    ['tabs in UTF-16', utf16('x\tκ\r\n0\t1,5\r\n1\t2,5\r\n2\t1200\r\n')],
    ['Windows-1252 and old line ends', latin('x;k / °C\r0;1,5\r1;2,5\r2;1200\r')],
    ['spaces and comments', '# x k\n  0   1.5\n  1   2.5\n# pause\n  2   1.2D3\n'],
    ['spaces after commas', 'x, k\n0, 1.5\n1, 2.5\n2, 1200\n'],
    ['falling, with the variable last', 'k,x\n1200,2\n2.5,1\n1.5,0\n'],
    ['percentages', 'x,k\n0,150%\n1,250%\n2,120000%\n'],
  ])('%s', async (_, file) => {
    const { at, messages } = await read(file);
    expect(messages).toBe('');
    expect([0, 0.25, 1, 1.5, 2].map((x) => at(x))).toEqual([1.5, 1.75, 2.5, 601.25, 1200]);
  });

  test.each([
    ['x;k\n0;1.234\n2;2.345\n', /ambiguous: "1.234" on line 2/],
    ['x\tk\n0\t1,234\n2\t5\n', /ambiguous: "1,234" on line 2/],
    ['x;k\n0;1.5\n2;2,5\n', /decimal point on line 2.*decimal comma on line 3/],
    ['0,0,1,5\n2,0,2,5\n', /several columns.*save it with semicolons/],
    ['x,k\n0,1\n\n1,about 2\n2,3\n', /"about 2" on line 4/],
    ['x,k\nca. 0,1\n1,2\n2,3\n', /"ca. 0" on line 2/],
    ['x,k\n0,1\n1,2\n2,3?\n', /"3\?" on line 4/],
    ['x,a,b\n0,1,2\n2,3,4\n', /Choose "a" or "b"/],
    ['x,k\n0,1\n', /two or more different points/],
    ['name\nsome text\n', /no row with two numbers/],
    [Uint8Array.of(0x50, 0x4b, 3, 4, 0), /Save the sheet as CSV/],
  ])('%j is refused with its cause', async (file, cause) => {
    const { diagnostics } = await read(file);
    expect(diagnostics).toMatchObject([{ severity: 'error', line: 2, message: expect.stringMatching(cause) }]);
  });

  test('a file that is not attached is named', async () =>
    expect((await read('', 'table("other.csv")')).messages).toMatch(/"other.csv" is not attached/));

  test('any bytes give a formula or a message', () =>
    fc.assert(
      fc.asyncProperty(
        fc.string({ unit: fc.constantFrom(...'0123456789,,;;.\n\n\t "e-x%#'.split('')), maxLength: 60 }),
        async (file) => {
          expect((await read(file)).messages).not.toMatch(/fault of its own|undefined|NaN/);
        },
      ),
      { seed: 8, numRuns: 300 },
    ));
});

describe('interpolation', () => {
  test('a column is chosen by its heading, and ends are held with a warning', async () => {
    const { at, messages } = await read('x,a,b (K)\n0.5,1,2\n1,3,4\n', "table('k.csv', x, 'b')");
    expect([0, 0.75, 2].map((x) => at(x))).toEqual([2, 3, 4]);
    expect(messages).toMatch(/covers only 0.5 to 1/);
  });

  test('a row that lacks a value is left out, with a warning', async () => {
    const { at, messages } = await read('x,k\n0,1\n0.5,#N/A\n1,\n2,3\n');
    expect(at(1)).toBe(2);
    expect(messages).toMatch(/lacks a value on line 3 and on 1 more/);
  });

  test('a point that is given twice is a jump', async () => {
    const { at } = await read('0,0\n1,1\n1,5\n2,7\n');
    expect([0.5, 1 - 1e-9, 1, 1.5].map((x) => +at(x).toFixed(6))).toEqual([0.5, 1, 5, 6]);
  });

  test('a grid reproduces a bilinear function, in any order of its rows', async () => {
    const f = (x, y) => 1 + 2 * x - y + 3 * x * y;
    const rows = [2, 0, 0.5].flatMap((x) => [0, 1, 0.25].map((y) => [x, y, f(x, y)].join()));
    const { at } = await read(`x,y,k\n${rows.join('\n')}`, undefined, 'x in [0, 2]\ny in [0, 1]');
    for (const [x, y] of [
      [0.1, 0.1],
      [1.7, 0.6],
      [2, 1],
    ])
      expect(at(x, y)).toBeCloseTo(f(x, y), 12);
  });
});
