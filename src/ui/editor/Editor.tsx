import { useEffect, useRef, useState, type ReactElement, type RefObject } from 'react';
import { edit, useDocument } from '../document/store.js';
import { noteFirstPlot, useFirstPlot } from '../chart/firstPlot.js';
import { offsetOf } from './change.js';
import { useReveal } from './reveal.js';

/** Monaco knows nothing of a phone's keyboard or of selecting by touch. */
const BY_TOUCH = matchMedia('(pointer: coarse) and (hover: none)').matches;

/** Stands in until Monaco has loaded, and for good if it cannot or if the screen is worked by touch. */
function PlainEditor({ area }: { area: RefObject<HTMLTextAreaElement | null> }): ReactElement {
  const text = useDocument((state) => state.text);
  useEffect(
    () =>
      useReveal.subscribe(({ place }) => {
        if (!place || !area.current) return;
        const { value } = area.current;
        const { line, column, endLine, endColumn } = place;
        area.current.focus();
        area.current.setSelectionRange(offsetOf(value, line, column), offsetOf(value, endLine, endColumn));
      }),
    [area],
  );
  return (
    <textarea
      ref={area}
      aria-label="Problem text"
      spellCheck={false}
      autoCapitalize="off"
      autoCorrect="off"
      value={text}
      onFocus={noteFirstPlot}
      onChange={({ target }) => edit(() => target.value, 'typing')}
    />
  );
}

export function Editor(): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const area = useRef<HTMLTextAreaElement>(null);
  const [loaded, setLoaded] = useState(false);
  const due = useFirstPlot();

  useEffect(() => {
    if (!due || BY_TOUCH) return undefined;
    let wanted = true;
    let unmount: (() => void) | undefined;
    import('./monaco.js').then(
      ({ mountEditor }) => {
        if (!wanted || !host.current) return;
        const typing = area.current === document.activeElement ? area.current : null;
        unmount = mountEditor(host.current, typing ? [typing.selectionStart, typing.selectionEnd] : undefined);
        setLoaded(true);
      },
      () => setLoaded(false),
    );
    return () => {
      wanted = false;
      unmount?.();
    };
  }, [due]);

  return (
    <div className="editor">
      <div ref={host} />
      {!loaded && <PlainEditor area={area} />}
    </div>
  );
}
