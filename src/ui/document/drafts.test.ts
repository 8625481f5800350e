import { expect, test } from 'vitest';
import { Drafts, nameOf } from './drafts.js';
import { Shelf } from './storage.js';

function storage(entries = {}) {
  const items = new Map(Object.entries(entries));
  return {
    get length() {
      return items.size;
    },
    key: (i) => [...items.keys()][i] ?? null,
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
}
const draftsIn = (store) => new Drafts(new Shelf(() => store));
const texts = (drafts) =>
  drafts
    .list()
    .map(({ text }) => text)
    .toSorted();

test('the frozen sample of version 1 is read', () => {
  const store = storage({ 'fluxion.draft.12-34': '{"version":1,"text":"u_t = ε*u_xx\\n","savedAt":1797828000000}' });
  expect(draftsIn(store).list()).toEqual([{ id: '12-34', text: 'u_t = ε*u_xx\n', savedAt: 1797828000000 }]);
});

test('damaged and newer records are passed over, and never written over', () => {
  const newer = '{"version":2,"text":"new","savedAt":1}';
  const store = storage({ 'fluxion.draft.a': '{"vers', 'fluxion.draft.b': newer, 'fluxion.draft.c': '{"version":1}' });
  const drafts = draftsIn(store);
  drafts.save('mine', { id: 'b', text: 'new', savedAt: 1 });
  expect(texts(drafts)).toEqual(['mine']);
  expect(store.getItem('fluxion.draft.b')).toBe(newer);
});

test('two tabs that edit one draft both keep their work', () => {
  const store = storage();
  const [one, two] = [draftsIn(store), draftsIn(store)];
  const draft = one.save('start', undefined);
  const first = one.save('one', draft);
  const second = two.save('two', draft);
  one.save('one again', first);
  two.save('two again', second);
  expect(texts(one)).toEqual(['one again', 'two again']);
});

test('without storage, drafts last as long as the page and say so', () => {
  const drafts = new Drafts(
    new Shelf(() => {
      throw new Error('blocked');
    }),
  );
  const draft = drafts.save('first', undefined);
  drafts.save('second', draft);
  expect(drafts.lasts(draft.id)).toBe(false);
  expect(texts(drafts)).toEqual(['second']);
  drafts.remove(draft.id);
  expect(drafts.list()).toEqual([]);
});

test('a name outlasts edits, also those of a tab that knew an older name', () => {
  const store = storage();
  const [one, two] = [draftsIn(store), draftsIn(store)];
  const draft = one.save('title Rod', undefined);
  two.rename(draft.id, ' Week 3 ');
  expect(one.save('title Bar', draft)).toMatchObject({ id: draft.id, name: 'Week 3' });
  expect([one.duplicate(draft), one.duplicate(draft)].map(nameOf)).toEqual(['Week 3 (2)', 'Week 3 (3)']);
  one.rename(draft.id, '');
  expect(nameOf(two.get(draft.id))).toBe('Bar');
});

test('a file that one tab attaches is not lost to the other', () => {
  const drafts = draftsIn(storage());
  const draft = drafts.save('text', undefined);
  drafts.save('text', draft, [['a.msh', '1-2']]);
  expect(drafts.save('more text', draft).id).not.toBe(draft.id);
  expect(drafts.get(draft.id).files).toEqual([['a.msh', '1-2']]);
});
