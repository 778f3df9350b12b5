import { Component, type ReactNode } from "react";

interface Props {
  children: ReactNode;
  fallback(retry: () => void): ReactNode;
}

/** Keeps a failing component from taking the page with it. The text is in the store, so nothing is lost. */
export class Boundary extends Component<Props, { hasFailed: boolean }> {
  state = { hasFailed: false };

  static getDerivedStateFromError() {
    return { hasFailed: true };
  }

  render() {
    return this.state.hasFailed
      ? this.props.fallback(() => this.setState({ hasFailed: false }))
      : this.props.children;
  }
}

export function failure(retry: () => void) {
  return (
    <div className="empty" role="alert">
      <p>This part of the page ran into a fault. Your text is safe.</p>
      <button type="button" className="button outlined" onClick={retry}>
        Try again
      </button>
    </div>
  );
}
