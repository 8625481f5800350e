import type { ReactElement } from 'react';
import { edit, useDocument } from '../document/store.js';
import { Icon } from '../shell/Icon.js';
import { useRun } from '../solver/store.js';
import { replacePlace } from './change.js';
import { reveal } from './reveal.js';

export function DiagnosticList(): ReactElement | null {
  const diagnostics = useRun((state) => state.diagnostics);
  const reviewedText = useRun((state) => state.reviewedText);
  // A fix names a place in the text that was reviewed, and would land wrongly in any other.
  const current = useDocument(({ text }) => text === reviewedText);
  if (diagnostics.length === 0) return null;
  return (
    <ul className="diagnostics" aria-label="Errors and warnings">
      {diagnostics.map((diagnostic, i) => {
        const { severity, line, message, suggestion } = diagnostic;
        return (
          <li key={i} className={severity}>
            <button className="message" onClick={() => reveal({ ...diagnostic })}>
              <Icon name={severity} />
              <span>
                <span className="unseen">{severity}: </span>
                <strong>Line {line}:</strong> {message}
              </span>
            </button>
            {suggestion !== undefined && (
              <button
                className="outlined fix"
                disabled={!current}
                onClick={() => edit((text) => replacePlace(text, diagnostic, suggestion), 'command')}
              >
                {suggestion ? 'Use' : 'Remove'} <code>{suggestion}</code>
              </button>
            )}
          </li>
        );
      })}
    </ul>
  );
}
