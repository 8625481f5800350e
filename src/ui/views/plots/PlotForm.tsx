import { useMemo, useState, type FormEvent, type ReactElement } from 'react';
import { addPlot, plotsIn, setPlot, type PlotWords } from '../../../language/edit-requests.js';
import { usePalette } from '../../chart/palette.js';
import { edit, useDocument } from '../../document/store.js';
import { IconButton } from '../../shell/Icon.js';
import { useRun } from '../../solver/store.js';
import { NAMED_SCALES } from '../map/colours.js';

const FORMULA = { className: 'formula', spellCheck: false, autoCapitalize: 'off', autoComplete: 'off' };

const focusOn = (input: HTMLInputElement | null): void => input?.focus();

function Row({ words, index, maps }: { words: PlotWords; index: number; maps: boolean }): ReactElement {
  const { formula, range = ['', ''], colour = '' } = words;
  const [typed, setTyped] = useState<readonly string[]>();
  const ends = typed ?? range;
  const { hues } = usePalette();
  const colours = new Set([...Object.keys({ ...(maps && NAMED_SCALES), ...hues }), ...(colour ? [colour] : [])]);
  const write = (changed: PlotWords | undefined): void => edit((text) => setPlot(text, index, changed), 'command');

  /** Half a range waits for its other half. */
  function writeRange(): void {
    const [from, to] = ends.map((end) => end.trim());
    if (!typed || !from !== !to) return;
    setTyped(undefined);
    write({ ...words, range: from ? [from, to] : undefined });
  }

  return (
    <li>
      <code>{formula}</code>
      {['Bottom', 'Top'].map((end, k) => (
        <input
          key={end}
          {...FORMULA}
          aria-label={`${end} of the range of ${formula}`}
          placeholder={['from', 'to'][k]}
          value={ends[k]}
          onChange={({ target }) => setTyped(ends.with(k, target.value))}
          onBlur={writeRange}
          onKeyDown={({ key }) => key === 'Enter' && writeRange()}
        />
      ))}
      <select
        aria-label={`Colour of ${formula}`}
        value={colour}
        onChange={({ target }) => write({ ...words, colour: target.value })}
      >
        <option value="">auto</option>
        {[...colours].map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <IconButton
        icon="bin"
        label={`Remove the plot of ${formula}`}
        onClick={({ currentTarget }) => {
          currentTarget.closest('.plot-form')?.querySelector<HTMLElement>('form input')?.focus();
          write(undefined);
        }}
      />
    </li>
  );
}

/** Adds, changes and removes the text's `plot` lines. */
export default function PlotForm(): ReactElement {
  const text = useDocument((state) => state.text);
  const plan = useRun(({ shown }) => shown?.plan);
  const fault = useRun(({ review }) => review?.diagnostics.find(({ severity }) => severity === 'error'));
  const plots = useMemo(() => plotsIn(text), [text]);
  const [formula, setFormula] = useState('');
  const [name, space] = [plan?.unknowns[0].name ?? 'u', plan?.space ?? []];
  const example =
    space.length > 1 ? `norm(grad(${name}))` : space.length > 0 ? `${name}_${space[0].name}` : `${name}^2`;

  function add(event: FormEvent): void {
    event.preventDefault();
    edit((before) => addPlot(before, formula.trim().replace(/^plot\s+/, '') || example), 'command');
    setFormula('');
  }

  return (
    <>
      <form onSubmit={add}>
        <code aria-hidden="true">plot</code>
        <input
          {...FORMULA}
          ref={focusOn}
          aria-label="Formula to plot"
          placeholder={example}
          value={formula}
          onChange={({ target }) => setFormula(target.value)}
        />
        <button className="primary">Add</button>
      </form>
      {plots.length > 0 && (
        <ul>
          {plots.map((words, index) => (
            <Row key={`${index} ${words.formula}`} {...{ words, index }} maps={space.length > 1} />
          ))}
        </ul>
      )}
      {fault && (
        <p role="alert">
          Line {fault.line}: {fault.message}
        </p>
      )}
    </>
  );
}
