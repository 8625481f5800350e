import { Dialog } from 'radix-ui';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { counted } from '../format.js';
import { Icon, IconButton } from '../shell/Icon.js';
import { Modal } from '../shell/Modal.js';
import { dismiss, notify } from '../shell/Notices.js';
import { LONGEST_NAME, nameOf, type Draft } from './drafts.js';
import { NEW_PROBLEM } from './starters.js';
import { deleteDraft, exportAll, importAll, type Report } from './library.js';
import { checkStorage, currentDraftId, drafts, keepOpenText, openDraft, openText, saveDraft } from './session.js';

interface Deleted {
  readonly draft: Draft;
  readonly undo: () => Promise<void>;
}

function describe({ id, text, savedAt, files = [] }: Draft): string {
  return [
    new Date(savedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }),
    counted(text.trimEnd().split('\n').length, 'line'),
    files.length > 0 && counted(files.length, 'file'),
    id === currentDraftId() && 'open',
  ]
    .filter(Boolean)
    .join(' · ');
}

function NameField({ name, onEnd }: { name: string; onEnd: (name: string) => void }): ReactElement {
  return (
    <input
      className="name"
      aria-label="Name"
      autoFocus
      defaultValue={name}
      maxLength={LONGEST_NAME}
      onFocus={({ target }) => target.select()}
      onBlur={({ target }) => onEnd(target.value)}
      onKeyDown={(event) => {
        if ((event.key !== 'Enter' && event.key !== 'Escape') || event.nativeEvent.isComposing) return;
        event.preventDefault();
        if (event.key === 'Escape') event.currentTarget.value = name;
        // The button that began the renaming takes the keyboard back.
        event.currentTarget.parentElement?.querySelector('button')?.focus();
      }}
    />
  );
}

interface RowProps {
  readonly draft: Draft;
  readonly deleted: boolean;
  readonly onChange: () => void;
  /** Deletes it, or takes that back. */
  readonly onToggle: () => void;
}

function Row({ draft, deleted, onChange, onToggle }: RowProps): ReactElement {
  const [renaming, setRenaming] = useState(false);
  const name = nameOf(draft);

  function endRenaming(given: string): void {
    setRenaming(false);
    if (given !== name) drafts.rename(draft.id, given);
    onChange();
  }

  function duplicate(): void {
    drafts.duplicate(draft);
    onChange();
  }

  return (
    <li>
      {renaming ? (
        <NameField name={name} onEnd={endRenaming} />
      ) : (
        <Dialog.Close className="draft" disabled={deleted} onClick={() => openDraft(draft)}>
          <strong>{name}</strong>
          <span className="muted">{deleted ? 'Deleted' : describe(draft)}</span>
          {!drafts.lasts(draft.id) && <span className="unstored">Not stored: it goes when the page closes</span>}
        </Dialog.Close>
      )}
      <IconButton icon="rename" label={`Rename ${name}`} disabled={deleted} onClick={() => setRenaming(true)} />
      <IconButton icon="copy" label={`Duplicate ${name}`} disabled={deleted} onClick={duplicate} />
      <IconButton
        icon={deleted ? 'undo' : 'bin'}
        label={`${deleted ? 'Restore' : 'Delete'} ${name}`}
        onClick={onToggle}
      />
    </li>
  );
}

interface ListProps {
  readonly deleted: readonly Deleted[];
  readonly setDeleted: (change: (before: readonly Deleted[]) => readonly Deleted[]) => void;
}

function List({ deleted, setDeleted }: ListProps): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  const [stored, setStored] = useState(() => drafts.list());
  const [report, setReport] = useState<Report>();
  useEffect(() => {
    const follow = (): void => setStored(drafts.list());
    addEventListener('storage', follow);
    return () => removeEventListener('storage', follow);
  }, []);

  function refresh(news?: Report): void {
    checkStorage();
    setStored(drafts.list());
    setReport(news);
  }

  async function toggle(draft: Draft): Promise<void> {
    const entry = deleted.find((other) => other.draft.id === draft.id);
    if (entry) {
      await entry.undo();
      setDeleted((before) => before.filter((other) => other !== entry));
    } else {
      const undo = deleteDraft(draft);
      setDeleted((before) => [...before, { draft, undo }]);
    }
    refresh();
  }

  function keep(): void {
    keepOpenText();
    refresh();
  }

  const isDeleted = ({ id }: Draft): boolean => deleted.some(({ draft }) => draft.id === id);
  const rows = [...stored.filter((draft) => !isDeleted(draft)), ...deleted.map(({ draft }) => draft)].toSorted(
    (a, b) => b.savedAt - a.savedAt || a.id.localeCompare(b.id),
  );
  return (
    <>
      <p className="muted">
        Every problem that you write in is kept here, in this browser only.{rows.length === 0 && ' There is none yet.'}
      </p>
      <div className="actions">
        <Dialog.Close className="outlined" onClick={() => openText(NEW_PROBLEM)}>
          <Icon name="plus" />
          New
        </Dialog.Close>
        {!currentDraftId() && (
          <button className="outlined" onClick={keep}>
            Keep the open problem
          </button>
        )}
        <span className="spacer" />
        <button className="outlined" onClick={() => picker.current?.click()}>
          Import
        </button>
        <button className="outlined" disabled={stored.length === 0} onClick={() => void exportAll().then(refresh)}>
          Export all
        </button>
        <input
          ref={picker}
          type="file"
          accept=".zip"
          hidden
          onChange={({ target }) => {
            const [file] = target.files ?? [];
            if (file)
              void importAll(file)
                .then(refresh)
                .then(() => (target.value = ''));
          }}
        />
      </div>
      <div role="status">{report && <p className={`remark ${report.tone}`}>{report.message}</p>}</div>
      <ul>
        {rows.map((draft) => (
          <Row
            key={draft.id}
            draft={draft}
            deleted={isDeleted(draft)}
            onChange={() => refresh()}
            onToggle={() => void toggle(draft)}
          />
        ))}
      </ul>
    </>
  );
}

function offerUndo(deleted: readonly Deleted[]): void {
  const what = deleted.length > 1 ? `${deleted.length} problems are` : `“${nameOf(deleted[0].draft)}” is`;
  const perform = (): void => {
    dismiss('deleted');
    for (const { undo } of deleted) void undo();
  };
  notify({ topic: 'deleted', tone: 'plain', message: `${what} deleted.`, action: { label: 'Undo', perform } });
}

export function MyProblems(): ReactElement {
  const [deleted, setDeleted] = useState<readonly Deleted[]>([]);

  function onOpenChange(): void {
    saveDraft();
    if (deleted.length === 0) return;
    dismiss('draft');
    offerUndo(deleted);
    setDeleted([]);
  }

  return (
    <Dialog.Root onOpenChange={onOpenChange}>
      <Dialog.Trigger>
        <Icon name="drafts" />
        <span className="wide-only">My problems</span>
      </Dialog.Trigger>
      <Modal
        title="My problems"
        className="my-problems"
        onEscapeKeyDown={(event) => event.target instanceof HTMLInputElement && event.preventDefault()}
      >
        <List deleted={deleted} setDeleted={setDeleted} />
      </Modal>
    </Dialog.Root>
  );
}
