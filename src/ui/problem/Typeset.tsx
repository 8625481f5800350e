import { useLayoutEffect, useRef, type ReactElement } from 'react';
import { create } from 'zustand';
import { afterFirstPlot } from '../chart/firstPlot.js';

type Typesetter = typeof import('./render.js');

/** KaTeX and the Markdown reader, once they have loaded. Until then, or if they cannot, plain text stands in. */
const useTypesetter = create<{ typesetter?: Typesetter }>(() => ({}));

afterFirstPlot(() => {
  import('./render.js').then(
    (typesetter) => useTypesetter.setState({ typesetter }),
    () => undefined,
  );
});

export function Maths({ latex, plain = '' }: { latex: string; plain?: string }): ReactElement {
  const element = useRef<HTMLSpanElement>(null);
  const { typesetter } = useTypesetter();
  useLayoutEffect(() => {
    if (!element.current) return;
    if (typesetter) typesetter.renderMaths(latex, element.current);
    else element.current.textContent = plain;
  }, [typesetter, latex, plain]);
  return <span ref={element} />;
}

export function Notes({ lines }: { lines: readonly string[] }): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const { typesetter } = useTypesetter();
  const text = lines.join('\n');
  useLayoutEffect(() => element.current?.replaceChildren(typesetter?.renderNotes(text) ?? text), [typesetter, text]);
  return <div ref={element} className="notes" role="note" aria-label="The author’s notes" tabIndex={0} />;
}
