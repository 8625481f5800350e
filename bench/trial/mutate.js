// Damage to sound inputs, as typing, pasting and broken transfers do it.

/** @typedef {import('./dice.js').Dice} Dice */

const WORDS = /[A-Za-z_]\w*|\d+\.?\d*(?:e-?\d+)?|\s+|./gs;
const NUMBERS = ['0', '-1', '1', '2', '0.5', '1e-300', '1e300', '1e-9', '3', '40', '1/0', 'pi'];
const ODDITIES = [
  ...'()[]{}|^*/+-=<>,;:.\'"_#\\$%∂∇Δπ²\n'.split(''),
  'constructor',
  '__proto__',
  ' at ',
  ' on ',
  ' in ',
  ' for ',
];
const WRAPPERS = [
  'abs',
  'sqrt',
  'exp',
  'sin',
  'log',
  'sign',
  'floor',
  'lap',
  'grad',
  'dn',
  'integral',
  'maximum',
  'exact',
  'norm',
  '1/',
  '-',
];

/** One to three changes of words or lines. New ones come from `others`. @param {Dice} dice @param {string} text @param {string[]} others */
export function mutatedText({ pick, next, chance }, text, others) {
  const lines = text.split('\n').filter((line) => /^(?!#|note|title)\S/.test(line));
  for (let changes = pick([1, 1, 1, 2, 3]); changes > 0; changes--) {
    const at = Math.floor(next() * lines.length);
    const words = lines[at]?.match(WORDS) ?? [''];
    const chosen = (/** @type {RegExp} */ kind) => pick([...words.keys()].filter((i) => kind.test(words[i]))) ?? 0;
    const name = () => pick(lines.join(' ').match(/[A-Za-z]\w*/g) ?? ['u']);
    const edit = (/** @type {number} */ i, /** @type {string} */ word) => (lines[at] = words.with(i, word).join(''));
    const [anywhere, named] = [chosen(/\S/), chosen(/^[A-Za-z]/)];
    pick([
      () => lines.splice(at, 1),
      () => lines.push(pick(pick(others).split('\n'))),
      () => edit(chosen(/^\d/), pick(NUMBERS)),
      () => edit(chosen(/^\d/), name()),
      () => edit(named, name()),
      () => edit(named, `${pick(WRAPPERS)}(${words[named]})`),
      () => edit(named, `${words[named]}${pick(['_x', '_t', '_y', '^2', "'", '(0)', '(0, t)'])}`),
      () => edit(named, `(${words[named]} ${pick(['+', '*', '/'])} (1 + ${name()}))`),
      () => edit(named, `if(${name()} < ${pick(NUMBERS)}, ${words[named]}, ${pick(NUMBERS)})`),
      () => edit(chosen(/^[-+*/]$/), pick(['+', '-', '*', '/', '^'])),
      () => edit(anywhere, chance(0.5) ? '' : pick(ODDITIES)),
    ])();
  }
  return lines.join('\n');
}

/** @param {Dice} dice @param {Uint8Array} bytes */
export function mutatedBytes({ pick, next }, bytes) {
  let changed = [...bytes];
  for (let changes = pick([1, 1, 2, 8]); changes > 0; changes--) {
    // Headings and counts are near the start, and an archive's directory at the end.
    const at = Math.floor(changed.length * pick([next(), next() ** 4, 1 - next() ** 4]));
    const typed = (/** @type {string} */ text) => [...new TextEncoder().encode(text)];
    changed = pick([
      () => changed.slice(0, at),
      () => changed.toSpliced(at, 1, pick([0, 255, 127, 10, 32, 45, 48, 57, Math.floor(256 * next())])),
      () => changed.toSpliced(at, 1, 48 + Math.floor(10 * next())),
      () => changed.toSpliced(at, Math.floor(40 * next())),
      () => changed.toSpliced(at, 0, ...changed.slice(at, at + 60)),
      () => changed.toSpliced(at, 4, 255, 255, 255, 127),
      () => changed.toSpliced(at, 0, ...typed(pick(['99999999999', '-', 'NaN', '1e999', '\n', '"', ' 0 ']))),
    ])();
  }
  return Uint8Array.from(changed);
}
