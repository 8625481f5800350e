/** The manual in docs/, cut into sections and searched. */
import { Lexer, type Token, type Tokens } from 'marked';

export interface Section {
  readonly page: string;
  readonly heading: string;
  /** As a link from another page names it. */
  readonly anchor: string;
  /** Without the heading. */
  readonly tokens: readonly Token[];
}

export interface Page {
  /** Its file's name, without `.md`. */
  readonly name: string;
  readonly title: string;
  readonly sections: readonly Section[];
}

const isHeading = (token: Token): token is Tokens.Heading => token.type === 'heading';
const isTable = (token: Token): token is Tokens.Table => token.type === 'table';
const isList = (token: Token): token is Tokens.List => token.type === 'list';

export function readPage(name: string, markdown: string): Page {
  const sections: (Section & { tokens: Token[] })[] = [];
  for (const token of new Lexer().lex(markdown)) {
    if (isHeading(token)) {
      const heading = token.text.replaceAll('`', '');
      const anchor = heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-');
      sections.push({ page: name, heading, anchor, tokens: [] });
    } else sections.at(-1)?.tokens.push(token);
  }
  return { name, title: sections[0]?.heading ?? name, sections };
}

export const wordsOf = (query: string): string[] => query.toLowerCase().match(/\S+/g) ?? [];

/** A token with only the rows or items that are wanted, or nothing. */
function narrowed(token: Token, isWanted: (text: string) => boolean): Token[] {
  if (isTable(token)) {
    const rows = token.rows.filter((row) => isWanted(row.map(({ text }) => text).join(' ')));
    return rows.length > 0 ? [{ ...token, rows }] : [];
  }
  if (isList(token)) {
    const items = token.items.filter(({ raw }) => isWanted(raw));
    return items.length > 0 ? [{ ...token, items }] : [];
  }
  return token.type !== 'space' && isWanted(token.raw) ? [token] : [];
}

/**
 * The paragraphs, rows and items that hold every word, counting those of their heading. The first page's sections come
 * first; among the rest, those whose heading has a word.
 */
export function search(pages: readonly Page[], query: string): Section[] {
  const words = wordsOf(query);
  const found = pages
    .flatMap(({ sections }) => sections)
    .flatMap((section) => {
      const rest = words.filter((word) => !section.heading.toLowerCase().includes(word));
      const isWanted = (text: string): boolean => rest.every((word) => text.toLowerCase().includes(word));
      const tokens = section.tokens.flatMap((token) => narrowed(token, isWanted));
      const rank = 2 * Number(section.page === pages[0].name) + Number(rest.length < words.length);
      return tokens.length > 0 ? [{ section: { ...section, tokens }, rank }] : [];
    });
  return found.toSorted((a, b) => b.rank - a.rank).map(({ section }) => section);
}
