import DOMPurify from 'dompurify';
import { Marked } from 'marked';
import { escapeHtml } from '../format.js';
import type { Section } from './sections.js';
import { PAGES } from './pages.js';

const markdown = new Marked({ renderer: { html: ({ text }) => escapeHtml(text), image: () => '' } });

function mark(root: Node, words: readonly string[]): void {
  const pattern = new RegExp(`(${words.map((word) => word.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|')})`, 'i');
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const texts: Text[] = [];
  while (walker.nextNode()) if (walker.currentNode instanceof Text) texts.push(walker.currentNode);
  for (const text of texts) {
    const parts = text.data.split(pattern);
    if (parts.length === 1) continue;
    text.replaceWith(
      ...parts.map((part, i) => (i % 2 ? Object.assign(document.createElement('mark'), { textContent: part }) : part)),
    );
  }
}

export interface Actions {
  readonly go: (page: string, anchor?: string) => void;
  readonly open: (problem: string) => void;
}

/** A section's body, with `words` marked. Links within the manual stay in it, and a whole problem can be opened. */
export function renderSection({ page, tokens }: Section, words: readonly string[], actions: Actions): DocumentFragment {
  const fragment =
    DOMPurify.sanitize(markdown.parser([...tokens]), { RETURN_DOM_FRAGMENT: true }) ?? new DocumentFragment();
  for (const link of fragment.querySelectorAll('a')) {
    const address = link.getAttribute('href') ?? '';
    const [inside, name = page, anchor] = /^(?:([\w-]+)\.md)?(?:#(.*))?$/.exec(address) ?? [];
    if (address.startsWith('https://')) Object.assign(link, { target: '_blank', rel: 'noreferrer' });
    else if (!inside || !PAGES.some((other) => other.name === name)) link.replaceWith(...link.childNodes);
    else {
      link.addEventListener('click', (event) => {
        event.preventDefault();
        actions.go(name, anchor);
      });
    }
  }
  for (const block of fragment.querySelectorAll('pre')) {
    const text = block.textContent;
    if (!text.startsWith('title ')) continue;
    const button = Object.assign(document.createElement('button'), { className: 'outlined', textContent: 'Try it' });
    button.addEventListener('click', () => actions.open(text));
    block.after(button);
  }
  // A wide table scrolls, and the keyboard must be able to make it.
  for (const table of fragment.querySelectorAll('table')) table.tabIndex = 0;
  if (words.length > 0) mark(fragment, words);
  return fragment;
}
