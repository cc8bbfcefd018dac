import { Component, type ReactNode } from 'react';
import { undo, useDocument } from '../../store/document.ts';
import { downloadDirectly } from '../../store/files.ts';
import { show } from '../../store/view.ts';

/** Stands in for a part of the page that failed to draw. The model lives outside React, so it is still whole. */
export class CrashScreen extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: error instanceof Error ? error.message : String(error) };
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children;
    const retry = (): void => {
      show({ selection: [], dialog: null, menu: null });
      this.setState({ message: undefined });
    };
    return (
      <div className="empty" role="alert">
        <strong>This could not be drawn. Your model is safe.</strong>
        <p className="hint">{this.state.message}</p>
        <div className="row wrap">
          <button className="button primary" onClick={() => void downloadDirectly()}>
            Download the model
          </button>
          <button
            className="button"
            disabled={useDocument.getState().past.length === 0}
            onClick={() => [undo, retry].forEach((step) => step())}
          >
            Undo the last change
          </button>
          <button className="button" onClick={retry}>
            Try again
          </button>
        </div>
      </div>
    );
  }
}
