import type { Failure } from '../../solver/failure.ts';
import { useUnits } from '../state/preferences.ts';
import { reworded } from './reworded.ts';

export function Message({ text }: { text: string }) {
  return reworded(text, useUnits());
}

export function FailureText({ failure: { message, remedy } }: { failure: Failure }) {
  return (
    <>
      <b>
        <Message text={message} />
      </b>{' '}
      <Message text={remedy} />
    </>
  );
}
