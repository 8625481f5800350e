import { openFiles, saveFile } from '../document/transfer.js';
import { runOrResume } from '../solver/controller.js';

const WITH_CONTROL: Partial<Record<string, () => void>> = { s: saveFile, Enter: runOrResume };

function onKey(event: KeyboardEvent): void {
  const action = (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey && WITH_CONTROL[event.key];
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

function onDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type === 'drop') void openFiles([...event.dataTransfer.files]);
}

/** Keys and dropped files, taken anywhere on the page and ahead of the editor. */
export function startShortcuts(): void {
  addEventListener('keydown', onKey, true);
  addEventListener('dragover', onDrag, true);
  addEventListener('drop', onDrag, true);
}
