import { Dialog, DropdownMenu } from 'radix-ui';
import { useState, type ReactElement } from 'react';
import { counted } from '../format.js';
import { Icon, IconButton } from '../shell/Icon.js';
import { Menu } from '../shell/Menu.js';
import type { Draft } from './drafts.js';
import { EXAMPLES, NEW_PROBLEM } from './examples.js';
import { currentDraftId, deleteDraft, drafts, draftTitle, openDraft, openText, saveDraft } from './session.js';

const FIRST_GROUP = 'First steps';
const GROUPS = [...new Set(EXAMPLES.map(({ group }) => group))].toSorted(
  (a, b) => Number(b === FIRST_GROUP) - Number(a === FIRST_GROUP) || a.localeCompare(b),
);

export function ExamplesMenu(): ReactElement {
  return (
    <Menu label="Examples" className="examples">
      <div className="columns">
        {GROUPS.map((name) => (
          <DropdownMenu.Group key={name} aria-label={name}>
            <DropdownMenu.Label className="menu-heading">{name}</DropdownMenu.Label>
            {EXAMPLES.filter(({ group }) => group === name).map(({ fileName, title, text }) => (
              <DropdownMenu.Item key={fileName} className="menu-item" onSelect={() => openText(text)}>
                {title}
              </DropdownMenu.Item>
            ))}
          </DropdownMenu.Group>
        ))}
      </div>
      <DropdownMenu.Separator className="menu-rule" />
      <DropdownMenu.Item className="menu-item" onSelect={() => openText(NEW_PROBLEM)}>
        Start a new problem
      </DropdownMenu.Item>
    </Menu>
  );
}

function describe({ id, text, savedAt }: Draft): string {
  const when = new Date(savedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return `${when} · ${counted(text.trimEnd().split('\n').length, 'line')}${id === currentDraftId() ? ' · open' : ''}`;
}

export function DraftsDialog(): ReactElement {
  const [listed, setListed] = useState<readonly Draft[]>([]);
  // Deleted when the dialog closes, so that a slip can be taken back.
  const [doomed, setDoomed] = useState<readonly Draft[]>([]);

  function onOpenChange(open: boolean): void {
    saveDraft();
    doomed.forEach(deleteDraft);
    setDoomed([]);
    if (open) setListed(drafts.list());
  }

  return (
    <Dialog.Root onOpenChange={onOpenChange}>
      <Dialog.Trigger>
        <Icon name="drafts" />
        <span className="wide-only">Drafts</span>
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="overlay" />
        <Dialog.Content className="dialog">
          <header>
            <Dialog.Title>Drafts</Dialog.Title>
            <Dialog.Close asChild>
              <IconButton icon="close" label="Close" />
            </Dialog.Close>
          </header>
          <Dialog.Description className="muted">
            Every problem that you edit is kept here, in this browser only.
            {listed.length === 0 && ' There is none yet.'}
          </Dialog.Description>
          <ul>
            {listed.map((draft) => {
              const title = draftTitle(draft);
              const deleted = doomed.includes(draft);
              return (
                <li key={draft.id}>
                  <Dialog.Close className="draft" disabled={deleted} onClick={() => openDraft(draft)}>
                    <strong>{title}</strong>
                    <span className="muted">{deleted ? 'Deleted' : describe(draft)}</span>
                  </Dialog.Close>
                  <IconButton
                    icon={deleted ? 'undo' : 'bin'}
                    label={`${deleted ? 'Restore' : 'Delete'} ${title}`}
                    onClick={() => setDoomed(deleted ? doomed.filter((other) => other !== draft) : [...doomed, draft])}
                  />
                </li>
              );
            })}
          </ul>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
