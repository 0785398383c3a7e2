/** Remembers one stage's latest result, so that the stage runs again only when something that it reads has changed. */
export class StageCache<Result> {
  private kept: { earlier: readonly unknown[]; settings: string; result: Result } | undefined;

  /** `earlier` holds results of other stages, compared by identity. `settings` is compared by value. */
  async get(
    earlier: readonly unknown[],
    settings: unknown,
    compute: () => Result | Promise<Result>,
  ): Promise<Result> {
    const text = JSON.stringify(settings);
    const { kept } = this;
    if (kept?.settings === text && earlier.every((result, index) => result === kept.earlier[index]))
      return kept.result;
    const result = await compute();
    this.kept = { earlier, settings: text, result };
    return result;
  }

  forget(): void {
    this.kept = undefined;
  }
}

/** The named settings alone. A stage is given nothing else, so it cannot read one that its cache does not watch. */
export function only<All extends object, Name extends keyof All>(
  all: All,
  ...names: Name[]
): Pick<All, Name> {
  return Object.fromEntries(names.map((name) => [name, all[name]])) as Pick<All, Name>;
}
