import { Component, type ReactNode } from 'react';
import { messageOf } from '../../core/errors.ts';

export class ErrorBoundary extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown) {
    return { message: messageOf(error) };
  }

  override render() {
    if (this.state.message === undefined) return this.props.children;
    return (
      <div className="empty" role="alert">
        <h2>This part of Boutline stopped working</h2>
        <p>Saving goes on without it, so your labels are not affected.</p>
        <button className="button" onClick={() => this.setState({ message: undefined })}>
          Try again
        </button>
        <details>
          <summary>Details</summary>
          {this.state.message}
        </details>
      </div>
    );
  }
}
