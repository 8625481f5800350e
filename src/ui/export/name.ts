import { useRun } from '../solver/store.js';

/** A file's name without its ending: the letters and digits of the title and of these words. */
export function stemOf(...words: string[]): string {
  const plain = (text: string): string =>
    text
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-') ?? '';
  const title = Array.from(plain(useRun.getState().outline?.title ?? ''))
    .slice(0, 60)
    .join('');
  return [title || 'problem', ...words.map(plain)].join('-');
}
