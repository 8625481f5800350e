import { Component, Suspense, type ReactNode } from 'react';

interface BoundaryProps {
  /** What is inside, for the message: "This plot". */
  readonly subject: string;
  readonly children: ReactNode;
}

/** Holds a part that loads late or may fail, so that the rest of the page and the user's text outlive it. */
export class Boundary extends Component<BoundaryProps, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    const { subject, children } = this.props;
    if (!this.state.failed) return <Suspense>{children}</Suspense>;
    return (
      <div className="placeholder" role="alert">
        <p>{subject} could not be shown. If you are offline, connect first. Your text is kept.</p>
        <button className="outlined" onClick={() => location.reload()}>
          Reload the page
        </button>
      </div>
    );
  }
}
