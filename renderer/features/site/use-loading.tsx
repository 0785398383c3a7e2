import { useState, type ReactNode } from 'react';
import { describeFailure, isCancellation, type Failure } from '../../../solver/failure.ts';
import type { Settings } from '../../../solver/settings/settings.ts';
import { changeSettings } from '../../state/edits.ts';
import { usePlanning } from '../../state/planning.ts';
import { FailureText } from '../../ui/message.tsx';
import { Note, reveal, Warnings } from '../../ui/parts.tsx';

export interface Loaded {
  change: Settings;
  warnings?: string[];
}

const MOVED_MEANWHILE: Failure = { message: 'The model changed meanwhile.', remedy: 'Try again.' };

/** For settings that come from a file or a server: runs the loading, makes its change, and gives what there is to say. */
export function useLoading(): {
  isLoading: boolean;
  notes: ReactNode;
  load(read: () => Promise<Loaded>): Promise<void>;
} {
  const [state, setState] = useState<{ isLoading?: boolean; failure?: Failure; warnings?: string[] }>({});
  async function load(read: () => Promise<Loaded>): Promise<void> {
    const { placement } = usePlanning.getState();
    setState({ isLoading: true });
    try {
      const { change, warnings } = await read();
      if (usePlanning.getState().placement !== placement) return setState({ failure: MOVED_MEANWHILE });
      changeSettings(change);
      setState({ warnings });
    } catch (error) {
      setState(isCancellation(error) ? {} : { failure: describeFailure(error) });
    }
  }
  const notes = state.failure ? (
    <div ref={reveal} role="alert">
      <Note tone="bad">
        <FailureText failure={state.failure} />
      </Note>
    </div>
  ) : (
    <Warnings warnings={state.warnings ?? []} />
  );
  return { isLoading: state.isLoading ?? false, notes, load };
}
