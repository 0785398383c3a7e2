import { Button } from '@mantine/core';
import { Component, type ReactNode } from 'react';

interface BoundaryProps {
  what: string;
  hint: string;
  children: ReactNode;
}

/** Keeps a part of the window that cannot be drawn from taking the rest, and the user's work, with it. */
export class Boundary extends Component<BoundaryProps, { cause?: string }> {
  override state: { cause?: string } = {};

  static getDerivedStateFromError(error: unknown): { cause: string } {
    return { cause: error instanceof Error ? error.message : String(error) };
  }

  override render(): ReactNode {
    const { what, hint, children } = this.props;
    if (this.state.cause === undefined) return children;
    return (
      <div className="empty" role="alert">
        <b>{what} cannot be shown.</b>
        <p>
          {this.state.cause} {hint}
        </p>
        <Button variant="default" onClick={() => this.setState({ cause: undefined })}>
          Try again
        </Button>
      </div>
    );
  }
}
