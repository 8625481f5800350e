/** The `domain mesh` line of a text. */
import { intervalHead } from '../../language/heads.js';
import { isWord, span } from '../../language/lexer.js';
import { sentencesOf, type Sentence } from '../../language/sentences.js';
import { replacePlace } from '../editor/change.js';

/** The file that a text names as its domain. */
export const meshNamedIn = (text: string): string | undefined =>
  sentencesOf(text).find(({ keyword, tokens }) => keyword === 'domain' && isWord(tokens[0], 'mesh'))?.tokens[1]?.text;

/** Whether a statement gives the region in space, as shapes, a file or an interval of x or y. */
function givesRegion({ keyword, tokens }: Sentence): boolean {
  if (keyword && keyword !== 'domain') return false;
  return intervalHead(tokens)?.names.every(({ text }) => text === 'x' || text === 'y') ?? keyword === 'domain';
}

export const hasRegion = (text: string): boolean => sentencesOf(text).some(givesRegion);

/** The text with this file as its domain, in place of the region that it had, or else after its title. */
export function withMeshLine(text: string, name: string): string {
  const line = `domain mesh "${name}"`;
  const places = sentencesOf(text)
    .filter(givesRegion)
    .map(({ head, tokens }) => span(head, tokens.at(-1)));
  if (places.length === 0) return text.replace(/^(?:[ \t]*(?:#|title\b).*\n)*/, (top) => `${top}${line}\n`);
  return places.reduceRight((sofar, place, k) => replacePlace(sofar, place, k === 0 ? line : ''), text);
}
