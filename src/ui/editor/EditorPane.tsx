import type { ReactElement } from 'react';
import { AttachedFiles } from '../document/AttachedFiles.js';
import { DiagnosticList } from './DiagnosticList.js';
import { Editor } from './Editor.js';
import { Pickers } from './Pickers.js';

export function EditorPane(): ReactElement {
  return (
    <section className="editor-pane" aria-label="Problem">
      <Pickers />
      <Editor />
      <AttachedFiles />
      <DiagnosticList />
    </section>
  );
}
