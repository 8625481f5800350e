/** How a problem is being looked at: what a link carries besides the text. Whatever is left out is at its default. */

export type Span = readonly [low: number, high: number];

/** What the user has set within one view. */
export interface ViewSettings {
  readonly zoom?: { readonly x?: Span; readonly y?: Span };
  /** The curves that are switched off in its legend. */
  readonly hidden?: readonly string[];
  /** What it draws, where it offers a choice of its own. */
  readonly quantity?: string;
}

export interface SharedView {
  /** The time, or the number of the refinement, at which the plots rest. Without it they play from the start. */
  readonly at?: number;
  readonly speed?: number;
  readonly logTime?: boolean;
  /** The name of the view on each card, by the card's place. */
  readonly cards?: Readonly<Record<string, string>>;
  /** The place of the card that is shown alone. */
  readonly enlarged?: string;
  /** By the name of the view. */
  readonly settings?: Readonly<Record<string, ViewSettings>>;
  readonly unknown?: string;
  readonly meshShown?: boolean;
  readonly fitted?: boolean;
  /** The ends of the profile's line, as x and y of each in shares of the bounding box. */
  readonly line?: readonly number[];
  /** The variable that a slice fixes, and where each variable's slice lies, from 0 to 1. */
  readonly sliceAxis?: number;
  readonly slices?: readonly number[];
  /** 0 for none, 1 for the gradient, −1 for the flux, 2 for the flow. */
  readonly arrows?: number;
  readonly colouring?: 'degree' | 'indicator' | 'continuous';
}

/** Gives the value if it is sound, and else undefined. */
type Reader<T> = (value: unknown) => T | undefined;

const MOST_ENTRIES = 200;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const number =
  (low = -Number.MAX_VALUE, high = Number.MAX_VALUE): Reader<number> =>
  (value) =>
    typeof value === 'number' && value >= low && value <= high ? value : undefined;

const oneOf =
  <const T>(...allowed: T[]): Reader<T> =>
  (value) =>
    allowed.find((other) => other === value);

const flag = oneOf(true, false);
const name: Reader<string> = (value) => (typeof value === 'string' && value.length <= 200 ? value : undefined);

const listOf =
  <T>(read: Reader<T>, length?: number): Reader<T[]> =>
  (value) => {
    if (!Array.isArray(value)) return undefined;
    const sound = value.slice(0, MOST_ENTRIES).flatMap((entry) => read(entry) ?? []);
    return length === undefined || sound.length === length ? sound : undefined;
  };

const span: Reader<Span> = (value) => {
  const [low, high] = listOf(number(-1e300, 1e300), 2)(value) ?? [];
  return low < high ? [low, high] : undefined;
};

const defined = <T>(entries: (readonly [string, T | undefined])[]): Record<string, T> =>
  Object.fromEntries(entries.flatMap(([key, value]) => (value === undefined ? [] : [[key, value]])));

const recordOf =
  <T>(read: Reader<T>): Reader<Record<string, T>> =>
  (value) =>
    isObject(value)
      ? defined(Object.entries(value).flatMap(([key, entry], i) => (i < MOST_ENTRIES ? [[key, read(entry)]] : [])))
      : undefined;

const fields =
  <T extends object>(readers: { readonly [K in keyof T]-?: Reader<T[K]> }): Reader<T> =>
  (value) =>
    isObject(value)
      ? (defined(Object.entries<Reader<unknown>>(readers).map(([key, read]) => [key, read(value[key])])) as T)
      : undefined;

export const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];

const sharedView = fields<SharedView>({
  at: number(),
  speed: oneOf(...SPEEDS),
  logTime: flag,
  cards: recordOf(name),
  enlarged: name,
  settings: recordOf(
    fields<ViewSettings>({ zoom: fields({ x: span, y: span }), hidden: listOf(name), quantity: name }),
  ),
  unknown: name,
  meshShown: flag,
  fitted: flag,
  line: listOf(number(0, 1), 4),
  sliceAxis: oneOf(0, 1, 2),
  slices: listOf(number(0, 1), 3),
  arrows: oneOf(-1, 0, 1, 2),
  colouring: oneOf('degree', 'indicator', 'continuous'),
});

/** A link comes from anyone, and perhaps from a later version: a field that is unknown or unsound is dropped. */
export const readView = (value: unknown): SharedView => sharedView(value) ?? {};
