import { InputError, SkyroundsError } from './errors.ts';

/** An error as plain data, which can cross to another thread or process and be shown. */
export interface Failure {
  message: string;
  remedy: string;
  setting?: string;
}

export function describeFailure(error: unknown): Failure {
  if (error instanceof SkyroundsError)
    return { message: error.message, remedy: error.remedy, setting: error.setting };
  return {
    message: `Something went wrong inside Skyrounds: ${error instanceof Error ? error.message : String(error)}`,
    remedy: 'Your work is untouched. Save it and try again.',
  };
}

export function errorOf({ message, remedy, setting }: Failure): SkyroundsError {
  return new InputError(message, remedy, setting);
}

export function isCancellation(error: unknown): boolean {
  return error instanceof Error && error.name === 'AbortError';
}
