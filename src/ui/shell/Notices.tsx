import type { ReactElement } from 'react';
import { create } from 'zustand';
import { IconButton } from './Icon.js';

interface Notice {
  /** A notice replaces the one before it on the same topic. */
  readonly topic: string;
  readonly tone: 'plain' | 'warning' | 'error';
  readonly message: string;
  readonly action?: { readonly label: string; readonly perform: () => void };
}

const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export function dismiss(topic: string): void {
  const { notices } = useNotices.getState();
  if (notices.some((notice) => notice.topic === topic)) {
    useNotices.setState({ notices: notices.filter((notice) => notice.topic !== topic) });
  }
}

export function notify(notice: Notice): void {
  dismiss(notice.topic);
  useNotices.setState(({ notices }) => ({ notices: [...notices, notice] }));
}

export function Notices(): ReactElement {
  const { notices } = useNotices();
  return (
    <section className="notices" aria-label="Notices" aria-live="polite">
      {notices.map(({ topic, tone, message, action }) => (
        <div key={topic} className={`notice ${tone} on-${topic}`} role={tone === 'error' ? 'alert' : undefined}>
          <p>{message}</p>
          {action && (
            <button className="outlined" onClick={action.perform}>
              {action.label}
            </button>
          )}
          <IconButton icon="close" label="Dismiss" onClick={() => dismiss(topic)} />
        </div>
      ))}
    </section>
  );
}
