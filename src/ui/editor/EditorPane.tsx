import type { ReactElement } from 'react';
import { DiagnosticList } from './DiagnosticList.js';
import { Editor } from './Editor.js';
import { Pickers } from './Pickers.js';

export function EditorPane(): ReactElement {
  return (
    <section className="editor-pane" aria-label="Problem">
      <Pickers />
      <Editor />
      <DiagnosticList />
    </section>
  );
}
