import { expect, test } from 'vitest';
import { Drafts } from './drafts.js';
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
  const { draft } = one.save('start', undefined);
  const first = one.save('one', draft).draft;
  const second = two.save('two', draft).draft;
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
  const { draft, lasting } = drafts.save('first', undefined);
  drafts.save('second', draft);
  expect(lasting).toBe(false);
  expect(texts(drafts)).toEqual(['second']);
  drafts.remove(draft.id);
  expect(drafts.list()).toEqual([]);
});
