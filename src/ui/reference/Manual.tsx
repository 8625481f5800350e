import { useDeferredValue, useLayoutEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import { counted } from '../format.js';
import { search, wordsOf, type Page, type Section } from './sections.js';
import { PAGES } from './pages.js';
import { renderSection, type Actions } from './render.js';

const MOST_FOUND = 30;

const pageNamed = (name: string): Page => PAGES.find((page) => page.name === name) ?? PAGES[0];

function Part({ section, query, actions }: { section: Section; query: string; actions: Actions }): ReactElement {
  const body = useRef<HTMLDivElement>(null);
  const { page, heading, anchor } = section;
  const { title } = pageNamed(page);
  useLayoutEffect(
    () => body.current?.replaceChildren(renderSection(section, wordsOf(query), actions)),
    [section, query, actions],
  );
  return (
    <article data-anchor={anchor}>
      <h3>
        {query ? (
          <button onClick={() => actions.go(page, anchor)}>
            {title === heading ? title : `${title} › ${heading}`}
          </button>
        ) : (
          heading
        )}
      </h3>
      <div ref={body} />
    </article>
  );
}

export default function Manual({ onTry }: { onTry: Actions['open'] }): ReactElement {
  const [place, setPlace] = useState<{ page: string; anchor?: string }>({ page: PAGES[0].name });
  const [typed, setTyped] = useState('');
  const query = useDeferredValue(typed.trim());
  const found = useMemo(() => (query ? search(PAGES, query) : undefined), [query]);
  const sheet = useRef<HTMLDivElement>(null);
  const actions = useMemo<Actions>(
    () => ({
      go(page, anchor) {
        setTyped('');
        setPlace({ page, anchor });
        sheet.current?.focus();
      },
      open: onTry,
    }),
    [onTry],
  );
  useLayoutEffect(() => {
    const parts = [...(sheet.current?.querySelectorAll('article') ?? [])];
    const wanted = query ? undefined : parts.find(({ dataset }) => dataset.anchor === place.anchor);
    sheet.current?.scrollTo({ top: wanted?.offsetTop ?? 0 });
  }, [place, query]);

  return (
    <>
      <div className="manual-bar">
        <input
          type="search"
          aria-label="Search the reference"
          placeholder="Search: periodic, flux, delay…"
          autoFocus
          autoCapitalize="off"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <select
          aria-label="Page"
          value={place.page}
          onChange={({ target }) => {
            setTyped('');
            setPlace({ page: target.value });
          }}
        >
          {PAGES.map(({ name, title }) => (
            <option key={name} value={name}>
              {title}
            </option>
          ))}
        </select>
      </div>
      <div ref={sheet} className="manual" role="region" aria-label="Text of the reference" tabIndex={0}>
        <p className="muted" role="status">
          {found?.length === 0 && 'Nothing has all of those words. Try fewer, or pick a page.'}
          {found && found.length > 0 && `Found in ${counted(found.length, 'section')}.`}
          {found && found.length > MOST_FOUND && ` These are the first ${MOST_FOUND}.`}
        </p>
        {(found?.slice(0, MOST_FOUND) ?? pageNamed(place.page).sections).map((section, i) => (
          <Part key={i} section={section} query={query} actions={actions} />
        ))}
      </div>
    </>
  );
}
