import type { ComponentProps, ReactElement } from 'react';

const CIRCLE = 'M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5z';

/** Strokes on a 16 by 16 grid. */
const PATHS = {
  play: 'M5 3l8 5-8 5z',
  pause: 'M4.5 3.5h1.5v9H4.5zM10 3.5h1.5v9H10z',
  stop: 'M4 4h8v8H4z',
  previous: 'M10 4L6 8l4 4',
  next: 'M6 4l4 4-4 4',
  down: 'M4.5 6.5L8 10l3.5-3.5',
  run: 'M13 8a5 5 0 1 1-1.6-3.7M12 1.8v3H9',
  step: 'M2.5 8h7M7 5l3 3-3 3M13 3.5v9',
  check: `${CIRCLE}M5.3 8.2l1.9 1.9 3.5-3.9`,
  tick: 'M3.5 8.5l3 3 6-7',
  clock: `${CIRCLE}M8 4.8V8l2.2 1.4`,
  error: `${CIRCLE}M6 6l4 4M10 6l-4 4`,
  warning: 'M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.01',
  close: 'M4 4l8 8M12 4l-8 8',
  open: 'M2 12.5v-9h4l1.5 1.7H14v7.3z',
  save: 'M8 2.5v7.5M5 7.2l3 3 3-3M3 13.5h10',
  link: 'M6.3 9.7l3.4-3.4M7 4.5l1.2-1.2a3.2 3.2 0 0 1 4.5 4.5L11.5 9M9 11.5l-1.2 1.2a3.2 3.2 0 0 1-4.5-4.5L4.5 7',
  drafts: 'M4 2h5l3.5 3.5V14H4zM6.3 8.3h4M6.3 11h4',
  bin: 'M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9',
  undo: 'M3 6h6.5a3.5 3.5 0 0 1 0 7H6M5.5 3.5L3 6l2.5 2.5',
  sun: 'M8 5.5a2.5 2.5 0 1 0 0 5a2.5 2.5 0 0 0 0-5zM8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1M3.4 3.4l.7.7M11.9 11.9l.7.7M3.4 12.6l.7-.7M11.9 4.1l.7-.7',
  moon: 'M13.5 9.5A5.8 5.8 0 1 1 6.5 2.5a4.8 4.8 0 0 0 7 7z',
  copy: 'M5.5 5.5h8v8h-8zM10.5 5.5v-3h-8v8h3',
  rename: 'M2.5 13.5l.7-3.2 7.8-7.8 2.5 2.5-7.8 7.8zM9.5 4l2.5 2.5',
  plus: 'M8 3v10M3 8h10',
  book: 'M8 4C6.5 2.8 4 2.7 2 3v9.5c2-.3 4.5-.2 6 1 1.5-1.2 4-1.3 6-1V3c-2-.3-4.5-.2-6 1zM8 4v9.5',
  present: 'M2 3h12v8H2zM8 11v2.5M5.5 13.5h5',
  pin: 'M5.5 2.5h5M6.3 2.5v4L4 9.5h8L9.7 6.5v-4M8 9.5V14',
  curve: 'M2.5 2.5v11h11M5 10.5c2.5 0 2-6 4-6s1.5 3.5 4 3.5',
  enlarge: 'M9.5 3H13v3.5M6.5 13H3V9.5M13 3L9.3 6.7M3 13l3.7-3.7',
  shrink: 'M13 6.7H9.3V3M3 9.3h3.7V13M9.3 6.7l4.2-4.2M6.7 9.3l-4.2 4.2',
} as const;

export type IconName = keyof typeof PATHS;

const FILLED: ReadonlySet<IconName> = new Set(['play', 'pause', 'stop']);

export function Icon({ name }: { name: IconName }): ReactElement {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} fill={FILLED.has(name) ? 'currentColor' : 'none'} />
    </svg>
  );
}

type IconButtonProps = ComponentProps<'button'> & { icon: IconName; label: string };

export function IconButton({ icon, label, className = '', ...rest }: IconButtonProps): ReactElement {
  return (
    <button className={`icon-button ${className}`} aria-label={label} title={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}
