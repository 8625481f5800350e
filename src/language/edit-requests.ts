/** Changes that menus make to the `study`, `plot` and `report` lines of a text. All else in it stays as typed. */
import { appended, offsetsOf, replaced } from './edit.js';
import { isWord, outermost, spanOf, splitAt, type Token } from './lexer.js';
import { isComma, sentencesOf, type Sentence } from './sentences.js';

const sourceOf = (text: string, tokens: readonly Token[]): string => text.slice(...offsetsOf(text, spanOf(tokens)));

const studiesIn = (text: string, kind?: string): Sentence[] =>
  sentencesOf(text).filter(({ keyword, tokens }) => keyword === 'study' && (!kind || isWord(tokens[0], kind)));

/** Replaces the first study of this kind by `study kind rest`, or appends that. */
export function setStudy(text: string, kind: string, rest = ''): string {
  const [found] = studiesIn(text, kind);
  const statement = `study ${kind} ${rest}`.trim();
  return found ? replaced(text, found, statement) : appended(text, statement);
}

/** Removes the study that is number `which`, from 0, among those of its kind. */
export function removeStudy(text: string, kind: string, which = 0): string {
  const found = studiesIn(text, kind).at(which);
  return found ? replaced(text, found, undefined) : text;
}

/** What follows the word `study`, for the first of this kind. */
export function studyIn(text: string, kind: string): string | undefined {
  const [found] = studiesIn(text, kind);
  return found && sourceOf(text, found.tokens);
}

/** The problem alone: the same for two texts that differ only in their studies. */
export const withoutStudies = (text: string): string =>
  studiesIn(text)
    .reduceRight((rest, study) => replaced(rest, study, undefined), text)
    .trimEnd();

/** One formula of a `plot` line, in the text's own words. */
export interface PlotWords {
  /** With its name, if it has one. */
  readonly formula: string;
  readonly range?: readonly [from: string, to: string];
  readonly colour?: string;
}

function plotsOf(text: string, { tokens }: Sentence): PlotWords[] {
  const isColour = (token: Token): boolean => isWord(token, 'color', 'colour', 'colors', 'colours');
  // A word that begins or continues a formula is a name of the user's.
  const ends = (token?: Token): boolean =>
    token !== undefined && (token.kind !== 'symbol' || /[)\]}'|]/.test(token.text));
  const marks = outermost(tokens, (token) => isWord(token, 'in') || isColour(token)).filter(
    (i) => ends(tokens[i - 1]) || (isComma(tokens[i - 1] ?? tokens[i]) && i + 1 < tokens.length && isColour(tokens[i])),
  );
  const after = (wanted: (token: Token) => boolean): Token[] => {
    const k = marks.findLastIndex((mark) => wanted(tokens[mark]));
    const rest = k < 0 ? [] : tokens.slice(marks[k] + 1, marks[k + 1]);
    return rest.slice(0, rest.findLastIndex((token) => !isComma(token)) + 1);
  };
  const listIn = (list: readonly Token[]): string[] =>
    splitAt(list, isComma).flatMap((part) => (part.length > 0 ? sourceOf(text, part) : []));
  const [from, to] = listIn(after((token) => isWord(token, 'in')).slice(1, -1));
  const range = to === undefined ? undefined : ([from, to] as const);
  const colour = after(isColour).at(-1)?.typed;
  return listIn(tokens.slice(0, marks[0])).map((formula) => ({ formula, range, colour }));
}

const plotLines = (text: string): Sentence[] => sentencesOf(text).filter(({ keyword }) => keyword === 'plot');

export const plotsIn = (text: string): PlotWords[] => plotLines(text).flatMap((line) => plotsOf(text, line));

const plotStatement = ({ formula, range, colour }: PlotWords): string =>
  `plot ${formula}${range ? ` in [${range.join(', ')}]` : ''}${colour ? ` color=${colour}` : ''}`;

export const addPlot = (text: string, formula: string): string => appended(text, plotStatement({ formula }));

/** Rewrites the plot that is number `index` in `plotsIn`, or removes it. Plots that shared its line get one each. */
export function setPlot(text: string, index: number, words: PlotWords | undefined): string {
  let first = 0;
  for (const line of plotLines(text)) {
    const own = plotsOf(text, line);
    if (index < first + own.length) {
      const statements = own.toSpliced(index - first, 1, ...(words ? [words] : [])).map(plotStatement);
      return replaced(text, line, statements.join('\n') || undefined);
    }
    first += own.length;
  }
  return text;
}

export const addReport = (text: string, definition: string): string => appended(text, `report ${definition}`);
