import { editor, languages, MarkerSeverity, Range, Selection } from 'monaco-editor/editor';
import 'monaco-editor/editor/contrib/suggest/browser/suggestController';
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import 'monaco-editor/features/bracketMatching/register';
import 'monaco-editor/features/clipboard/register';
import 'monaco-editor/features/codeAction/register';
import 'monaco-editor/features/codicon/register';
import 'monaco-editor/features/comment/register';
import 'monaco-editor/features/find/register';
import 'monaco-editor/features/hover/register';
import 'monaco-editor/features/linesOperations/register';
import 'monaco-editor/features/snippet/register';
import 'monaco-editor/features/suggest/register';
import 'monaco-editor/features/wordOperations/register';
import type { Place } from '../../language/index.js';
import { edit, useDocument } from '../document/store.js';
import { useTheme } from '../shell/theme.js';
import { useRun } from '../solver/store.js';
import { changeBetween } from './change.js';
import { LANGUAGE, registerLanguage } from './language.js';
import { useReveal } from './reveal.js';

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: 'Problem text',
  automaticLayout: true,
  fontFamily: getComputedStyle(document.documentElement).getPropertyValue('--mono'),
  fontSize: 14,
  lineHeight: 20,
  padding: { top: 10, bottom: 10 },
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 12,
  minimap: { enabled: false },
  folding: false,
  renderFinalNewline: 'on',
  guides: { indentation: false },
  overviewRulerLanes: 0,
  overviewRulerBorder: false,
  scrollBeyondLastLine: false,
  scrollbar: { verticalScrollbarSize: 8, alwaysConsumeMouseWheel: false, useShadows: false },
  cursorBlinking: matchMedia('(prefers-reduced-motion: reduce)').matches ? 'solid' : 'blink',
  renderLineHighlightOnlyWhenFocus: true,
  wordWrap: 'on',
  wrappingIndent: 'indent',
  fixedOverflowWidgets: true,
  // What is typed is what stands: Enter ends the line, and brackets need not pair, as in [0, 1).
  acceptSuggestionOnEnter: 'off',
  autoClosingBrackets: 'never',
  wordBasedSuggestions: 'off',
  quickSuggestions: { other: 'on', comments: 'off', strings: 'off' },
  // The text needs no indenting, so Tab is left to take a completion or to move on through the page.
  tabFocusMode: true,
};

const rangeOf = ({ line, column, endLine, endColumn }: Place): Range => new Range(line, column, endLine, endColumn);

function provideCodeActions(model: editor.ITextModel, range: Range): languages.CodeActionList {
  const { diagnostics, reviewedText } = useRun.getState();
  const actions = (reviewedText === model.getValue() ? diagnostics : []).flatMap(({ suggestion, ...place }) => {
    if (suggestion === undefined || !Range.areIntersectingOrTouching(rangeOf(place), range)) return [];
    const textEdit = { range: rangeOf(place), text: suggestion };
    const edits = [{ resource: model.uri, versionId: model.getVersionId(), textEdit }];
    const title = suggestion ? `Use ${suggestion}` : 'Remove';
    return [{ title, kind: 'quickfix', isPreferred: true, edit: { edits } }];
  });
  return { actions, dispose: () => undefined };
}

globalThis.MonacoEnvironment = { getWorker: () => new EditorWorker() };
registerLanguage();
languages.registerCodeActionProvider(LANGUAGE, { provideCodeActions });

/** Brings the model to the document's text by one undoable edit. */
function catchUp(model: editor.ITextModel, ownUndoStep: boolean): void {
  const [before, after] = [model.getValue(), useDocument.getState().text];
  if (before === after) return;
  const { start, end, text } = changeBetween(before, after);
  const range = Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
  if (ownUndoStep) model.pushStackElement();
  else model.popStackElement();
  model.pushEditOperations(null, [{ range, text }], () => null);
  model.pushStackElement();
}

function showDiagnostics(model: editor.ITextModel): void {
  const { diagnostics, reviewedText } = useRun.getState();
  if (reviewedText !== model.getValue()) return;
  const markers = diagnostics.map(({ line, column, endLine, endColumn, message, severity }) => ({
    startLineNumber: line,
    startColumn: column,
    endLineNumber: endLine,
    endColumn,
    message,
    severity: severity === 'error' ? MarkerSeverity.Error : MarkerSeverity.Warning,
  }));
  editor.setModelMarkers(model, LANGUAGE, markers);
}

/** Each opened text has a model of its own, so that undo never crosses from one problem into another. */
function createModel(): editor.ITextModel {
  const model = editor.createModel(useDocument.getState().openedText, LANGUAGE);
  model.setEOL(editor.EndOfLineSequence.LF);

  catchUp(model, true);
  showDiagnostics(model);
  model.onDidChangeContent(({ isUndoing, isRedoing }) =>
    edit(() => model.getValue(), isUndoing || isRedoing ? 'undo' : 'typing'),
  );
  return model;
}

/**
 * Puts the editor into `host`, bound to the document, and returns what removes it.
 * With `selection`, as offsets, it takes over the keyboard there.
 */
export function mountEditor(host: HTMLElement, selection?: readonly [number, number]): () => void {
  let model = createModel();
  const view = editor.create(host, { ...OPTIONS, model, theme: `fluxion-${useTheme.getState().theme}` });
  // Colours the lines on show now, and not when playback leaves the page idle.
  view.handleInitialized?.();
  if (selection) {
    view.setSelection(Selection.fromPositions(model.getPositionAt(selection[0]), model.getPositionAt(selection[1])));
    view.focus();
  }

  const subscriptions = [
    useDocument.subscribe(({ text, opening, gesture, cause }, before) => {
      if (opening === before.opening) {
        catchUp(model, gesture === undefined || gesture !== before.gesture);
        // What a gesture has written is brought into sight.
        if (cause === 'command' && gesture && text !== before.text)
          view.revealPositionInCenterIfOutsideViewport(
            model.getPositionAt(changeBetween(before.text, text).start),
            editor.ScrollType.Immediate,
          );
        return;
      }
      const old = model;
      model = createModel();
      view.setModel(model);
      view.handleInitialized?.();
      old.dispose();
    }),
    useRun.subscribe(({ diagnostics }, before) => diagnostics !== before.diagnostics && showDiagnostics(model)),
    useTheme.subscribe(({ theme }) => editor.setTheme(`fluxion-${theme}`)),
    useReveal.subscribe(({ place }) => {
      if (!place) return;
      view.setSelection(rangeOf(place));
      view.revealRangeInCenterIfOutsideViewport(rangeOf(place));
      view.focus();
    }),
  ];

  // Sliders and menus edit the text, so undo must reach it from wherever the keyboard is.
  function undoFromOutside(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
    const { target } = event;
    if (target instanceof Element && (host.contains(target) || target.closest('[role="dialog"]'))) return;
    event.preventDefault();
    void (key === 'y' || event.shiftKey ? model.redo() : model.undo());
  }
  addEventListener('keydown', undoFromOutside);

  return () => {
    removeEventListener('keydown', undoFromOutside);
    for (const unsubscribe of subscriptions) unsubscribe();
    view.dispose();
    model.dispose();
  };
}
