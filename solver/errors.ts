/** A failure that the user can act on: `message` gives the cause, `remedy` what to do about it. */
export abstract class SkyroundsError extends Error {
  abstract readonly exitCode: 1 | 2 | 3;
  readonly remedy: string;
  /** The setting to change, so that a form can show the error beside its field. */
  readonly setting: string | undefined;

  constructor(message: string, remedy: string, setting?: string) {
    super(message);
    this.remedy = remedy;
    this.setting = setting;
  }
}

/** A plan breaks one of its own limits. */
export class VerificationError extends SkyroundsError {
  override readonly name = 'VerificationError';
  readonly exitCode = 1;
}

/** A file or a setting cannot be used. */
export class InputError extends SkyroundsError {
  override readonly name = 'InputError';
  readonly exitCode = 2;
}

/** The input is sound, but no plan was found that meets its limits. */
export class InfeasibleError extends SkyroundsError {
  override readonly name = 'InfeasibleError';
  readonly exitCode = 3;
}
