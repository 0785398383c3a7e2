/** Remembers one stage's latest result, so that the stage runs again only when something that it reads has changed. */
export class StageCache<Result> {
  private kept: { earlier: readonly unknown[]; settings: string; result: Result } | undefined;

  /** `earlier` holds results of other stages, compared by identity. `settings` is compared by value. */
  async get(
    earlier: readonly unknown[],
    settings: unknown,
    compute: () => Result | Promise<Result>,
  ): Promise<Result> {
    if (this.kept && this.has(earlier, settings)) return this.kept.result;
    const text = JSON.stringify(settings);
    const result = await compute();
    this.kept = { earlier, settings: text, result };
    return result;
  }

  has(earlier: readonly unknown[], settings: unknown): boolean {
    const { kept } = this;
    return (
      kept?.settings === JSON.stringify(settings) &&
      earlier.every((result, index) => result === kept.earlier[index])
    );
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
