import { editor, languages, Range, type Position } from 'monaco-editor/editor';
import { VOCABULARY, type VocabularyEntry } from '../../language/vocabulary.js';
import type { NameInfo } from '../../problem/problem.js';
import type { MenuEntry } from '../../run/events.js';
import { useRun } from '../solver/store.js';
import { SOLVERS } from './solvers.js';

export const LANGUAGE = 'pde';

const Kind = languages.CompletionItemKind;
const KINDS = { statement: Kind.Keyword, keyword: Kind.Keyword, function: Kind.Function, constant: Kind.Constant };
const PROSE = /^\s*(?:(?:title|note)\s|%)|#/i;

type Offer = Omit<languages.CompletionItem, 'range'>;

const wordsOf = (kind: VocabularyEntry['kind']): string[] =>
  VOCABULARY.filter((entry) => entry.kind === kind).map(({ word }) => word);

const GRAMMAR: languages.IMonarchLanguage = {
  ignoreCase: true,
  statements: wordsOf('statement'),
  keywords: wordsOf('keyword'),
  functions: [...wordsOf('function'), ...wordsOf('constant')],
  tokenizer: {
    root: [
      [/^(\s*(?:title|note)\s)(.*)$/, ['keyword', 'string']],
      [/[#%].*$/, 'comment'],
      [/(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/, 'number'],
      [/[a-zα-ω][a-zα-ω\d]*(?:_[xyzrt]+\b|'+)/, 'derivative'],
      [
        /\\?[a-zα-ω][\wα-ω]*/,
        { cases: { '@statements': 'keyword', '@keywords': 'keyword', '@functions': 'function', '@default': '' } },
      ],
    ],
  },
};

/** The user's names: those of the text as it stands, then those of the last valid one. */
function userNames(): NameInfo[] {
  const { review, outline } = useRun.getState();
  const all = [...(review?.outline.names ?? []), ...(outline?.names ?? [])];
  return all.filter(({ name }, i) => all.findIndex((other) => other.name === name) === i);
}

/** The entries that a `method`, `stepper` or `solver` line chooses from, and the one that it has chosen. */
function menuOf(line: string): { entries: readonly MenuEntry[]; chosen: MenuEntry | undefined } | undefined {
  const [, statement, name] = /^\s*(method|stepper|solver)\s+([\w-]*)/.exec(line.toLowerCase()) ?? [];
  const { review } = useRun.getState();
  const entries = { method: review?.methods, stepper: review?.steppers, solver: SOLVERS }[statement];
  if (!entries) return undefined;
  return { entries, chosen: entries.find((entry) => entry.name === name) };
}

function choiceOffers(before: string): Offer[] | undefined {
  const menu = menuOf(before);
  if (!menu) return undefined;
  if (/^\s*\w+\s+[\w-]*$/.test(before)) {
    return menu.entries.map(({ name, summary, objection }) => ({
      label: name,
      insertText: name,
      kind: Kind.Class,
      detail: objection ? `Does not apply: ${objection}` : summary,
      sortText: (objection ? '1' : '0') + name,
    }));
  }
  const options = menu.chosen?.options ?? [];
  const setting = /(\w+)\s*=\s*\w*$/.exec(before)?.[1];
  if (setting) {
    const words = options.find(({ name }) => name === setting)?.words ?? [];
    return words.map((word) => ({ label: word, insertText: word, kind: Kind.EnumMember }));
  }
  return options.map(({ name, help }) => ({ label: name, insertText: `${name}=`, kind: Kind.Property, detail: help }));
}

function wordOffers(before: string): Offer[] {
  const opensLine = /^\s*\w*$/.test(before);
  const builtIn = VOCABULARY.filter(({ kind }) => kind !== (opensLine ? 'keyword' : 'statement'));
  return [
    ...userNames().map(({ name, detail }) => ({ label: name, insertText: name, kind: Kind.Variable, detail })),
    ...builtIn.map(({ word, kind, signature, help, snippet }) => ({
      label: word,
      kind: KINDS[kind],
      detail: signature,
      documentation: help,
      insertText: snippet ?? word,
      insertTextRules: languages.CompletionItemInsertTextRule.InsertAsSnippet,
    })),
  ];
}

function provideCompletionItems(model: editor.ITextModel, position: Position): languages.CompletionList {
  const { lineNumber, column } = position;
  const before = model.getLineContent(lineNumber).slice(0, column - 1);
  if (PROSE.test(before)) return { suggestions: [] };
  const range = new Range(lineNumber, model.getWordUntilPosition(position).startColumn, lineNumber, column);
  return { suggestions: (choiceOffers(before) ?? wordOffers(before)).map((offer) => ({ ...offer, range })) };
}

/** A heading and a line of help. */
function helpOn(word: string, line: string): [string, string] | undefined {
  const chosen = menuOf(line)?.chosen;
  if (chosen?.name.split('-').includes(word)) return [chosen.name, chosen.summary];
  const option = chosen?.options.find(({ name }) => name === word);
  if (option) return [`${word}=${option.words.join('|')}`, option.help];
  const names = userNames();
  const own = names.find(({ name }) => name === word);
  if (own) return [word, `${own.detail} (line ${own.line})`];
  const [, base, variables] = /^(.+)_([^_]+)$/.exec(word) ?? [];
  if (names.some(({ name }) => name === base)) return [word, `The derivative of ${base} with respect to ${variables}.`];
  const entry = VOCABULARY.find((candidate) => candidate.word === word.toLowerCase());
  return entry && [entry.signature, entry.help];
}

function provideHover(model: editor.ITextModel, position: Position): languages.Hover | undefined {
  const line = model.getLineContent(position.lineNumber);
  const found = model.getWordAtPosition(position);
  const help = found && !PROSE.test(line.slice(0, found.startColumn - 1)) && helpOn(found.word, line);
  if (!help) return undefined;
  const plain = help[1].replace(/[!-/:-@[-`{-~]/g, '\\$&');
  return { contents: [{ value: `\`${help[0]}\`` }, { value: plain }] };
}

function defineTheme(name: string, base: editor.BuiltinTheme, tokens: object, colors: editor.IColors): void {
  const rules = Object.entries(tokens).map(([token, foreground]) => ({ token, foreground: String(foreground) }));
  const brackets = [1, 2, 3].map((depth) => [`editorBracketHighlight.foreground${depth}`, colors['editor.foreground']]);
  editor.defineTheme(name, { base, inherit: true, rules, colors: { ...colors, ...Object.fromEntries(brackets) } });
}

export function registerLanguage(): void {
  languages.register({ id: LANGUAGE });
  languages.setMonarchTokensProvider(LANGUAGE, GRAMMAR);
  languages.setLanguageConfiguration(LANGUAGE, {
    comments: { lineComment: '#' },
    wordPattern: /\d+\.?\d*(?:[eE][-+]?\d+)?|[A-Za-zΑ-ω][\wΑ-ω]*/,
    brackets: [
      ['(', ')'],
      ['[', ']'],
    ],
  });
  languages.registerCompletionItemProvider(LANGUAGE, { provideCompletionItems });
  languages.registerHoverProvider(LANGUAGE, { provideHover });
  defineTheme(
    'fluxion-light',
    'vs',
    {
      keyword: '0b62a4',
      string: '4a5463',
      comment: '66707f',
      number: '9a4a00',
      function: '0a6b57',
      derivative: '8a2f8f',
    },
    {
      'editor.background': '#ffffff',
      'editor.foreground': '#1b2330',
      'editorLineNumber.foreground': '#6b7482',
      'editor.lineHighlightBackground': '#f5f7fa',
    },
  );
  defineTheme(
    'fluxion-dark',
    'vs-dark',
    {
      keyword: '6fb9f2',
      string: 'b4bdca',
      comment: '929cab',
      number: 'f0b866',
      function: '62d2b3',
      derivative: 'e3a4e6',
    },
    {
      'editor.background': '#191e27',
      'editor.foreground': '#e6eaf0',
      'editorLineNumber.foreground': '#8690a0',
      'editor.lineHighlightBackground': '#1e242f',
    },
  );
}
