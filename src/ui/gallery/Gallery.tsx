import { useEffect, useId, useRef, useState, type ReactElement } from 'react';
import { openText } from '../document/session.js';
import { NEW_PROBLEM } from '../document/starters.js';
import { Maths } from '../problem/Typeset.js';
import { Icon } from '../shell/Icon.js';
import { EXAMPLES, search, type Example } from './examples.js';
import './gallery.css';

const GROUPS = [...new Set(EXAMPLES.map(({ group }) => group))];

function Tile({ example, onOpen }: { example: Example; onOpen: () => void }): ReactElement {
  const { name, title, source, shelf, summary } = example;
  const id = useId();
  const pieces = summary.replace(/`|\*\*/g, '').split('$');
  return (
    <li>
      <button aria-labelledby={`${id}title`} aria-describedby={`${id}about`} onClick={onOpen}>
        <img src={`${import.meta.env.BASE_URL}thumbnails/${name}.svg`} alt="" loading="lazy" width={180} height={108} />
        <strong id={`${id}title`}>{title}</strong>
        <span id={`${id}about`} className="muted">
          {source && shelf.startsWith('From the papers')
            ? source
            : pieces.map((piece, i) => (i % 2 === 1 ? <Maths key={i} latex={piece} plain={piece} /> : piece))}
        </span>
      </button>
    </li>
  );
}

/** The examples, by group or as a search finds them. */
export default function Gallery({ onChosen }: { onChosen: () => void }): ReactElement {
  const [query, setQuery] = useState('');
  const [group, setGroup] = useState<string>();
  const field = useRef<HTMLInputElement>(null);
  // On a phone the keyboard would cover the pictures.
  useEffect(() => {
    if (matchMedia('(pointer: fine)').matches) field.current?.focus();
  }, []);

  const searching = query.trim() !== '';
  const found = search(
    EXAMPLES.filter((example) => !group || example.group === group),
    query,
  );
  const headingOf = ({ shelf }: Example): string => (searching ? 'Found' : shelf.replace(' / ', ': '));
  function open({ text, files }: Pick<Example, 'text' | 'files'>): void {
    openText(text, undefined, files);
    onChosen();
  }

  return (
    <>
      <div className="gallery-bar">
        <input
          ref={field}
          type="search"
          aria-label="Search the examples"
          placeholder="Search"
          value={query}
          onChange={({ target }) => {
            setQuery(target.value);
            setGroup(undefined);
          }}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || !searching || found.length === 0) return;
            event.preventDefault();
            open(found[0]);
          }}
        />
        <button className="outlined" onClick={() => open({ text: NEW_PROBLEM, files: new Map() })}>
          <Icon name="plus" />
          Start a new problem
        </button>
      </div>
      <div className="gallery-bar" role="group" aria-label="Groups">
        {[undefined, ...GROUPS].map((name) => (
          <button key={name ?? ''} className="toggle" aria-pressed={name === group} onClick={() => setGroup(name)}>
            {name ?? 'All'}
          </button>
        ))}
        <span className="spacer" />
        <span className="muted" role="status">
          {found.length === 1 ? '1 example' : `${found.length} examples`}
        </span>
      </div>
      <div className="shelves" key={`${group} ${query}`}>
        {[...new Set(found.map(headingOf))].map((heading) => (
          <section key={heading}>
            <h3>{heading}</h3>
            <ul>
              {found
                .filter((example) => headingOf(example) === heading)
                .map((example) => (
                  <Tile key={example.name} example={example} onOpen={() => open(example)} />
                ))}
            </ul>
          </section>
        ))}
        {found.length === 0 && (
          <p className="placeholder">
            No example {group && 'of this group '}has all of these words. Try fewer, or start a new problem.
          </p>
        )}
      </div>
    </>
  );
}
