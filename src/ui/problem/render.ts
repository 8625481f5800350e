import DOMPurify from 'dompurify';
import katex from 'katex';
import 'katex/dist/katex.min.css';
import { Marked, type Tokens } from 'marked';
import { escapeHtml } from '../format.js';

/** Longer formulas take KaTeX too long, and could not be read anyway. */
const LONGEST_FORMULA = 4000;
const LONGEST_NOTES = 20_000;

/** Untrusted LaTeX is safe here: without `trust`, KaTeX makes no link, image, class or style of the author's. */
export function renderMaths(latex: string, element: HTMLElement, displayMode = false): void {
  if (latex.length > LONGEST_FORMULA) element.textContent = '(too long to show)';
  else katex.render(latex, element, { displayMode, throwOnError: false, strict: false, maxSize: 5, maxExpand: 200 });
}

const markdown = new Marked({
  renderer: {
    // A `<` in a note is a sign of mathematics, not of HTML.
    html: ({ text }) => escapeHtml(text),
    image: ({ text }) => escapeHtml(text),
  },
  extensions: [
    {
      name: 'maths',
      level: 'inline',
      start: (source) => source.indexOf('$'),
      tokenizer(source) {
        const [raw, fence, text] = /^(\$\$?)((?:\\.|[^\\$])+)\1/.exec(source) ?? [];
        return raw === undefined ? undefined : { type: 'maths', raw, text, tag: fence === '$' ? 'var' : 'samp' };
      },
      renderer: ({ text, tag }: Tokens.Generic) => `<${tag}>${escapeHtml(String(text))}</${tag}>`,
    },
  ],
});

const TAGS = 'p br em strong del code pre blockquote ul ol li a table thead tbody tr th td var samp'.split(' ');

/** Untrusted Markdown as text, emphasis, lists, tables, web links and maths. Nothing in it loads, submits or styles. */
export function renderNotes(text: string): DocumentFragment {
  const html = markdown.parse(text.slice(0, LONGEST_NOTES), { async: false });
  const fragment =
    DOMPurify.sanitize(html, {
      ALLOWED_TAGS: TAGS,
      ALLOWED_ATTR: ['href'],
      ALLOWED_URI_REGEXP: /^https?:\/\//i,
      ALLOW_DATA_ATTR: false,
      ALLOW_ARIA_ATTR: false,
      RETURN_DOM_FRAGMENT: true,
    }) ?? new DocumentFragment();
  for (const link of fragment.querySelectorAll('a')) {
    Object.assign(link, { target: '_blank', rel: 'noreferrer' });
    // Whatever its words, a link shows where it leads.
    if (link.hostname) link.after(` (${link.hostname})`);
  }
  for (const source of fragment.querySelectorAll('var, samp')) {
    const maths = document.createElement('span');
    renderMaths(source.textContent, maths, source.tagName === 'SAMP');
    source.replaceWith(maths);
  }
  return fragment;
}
