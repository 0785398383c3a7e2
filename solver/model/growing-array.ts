type NumberArray = Float64Array | Float32Array | Uint32Array | Uint8Array;

/** A typed array whose length is not known beforehand. */
export class GrowingArray<Values extends NumberArray> {
  values: Values;
  length = 0;
  private readonly Type: new (length: number) => Values;

  constructor(Type: new (length: number) => Values) {
    this.Type = Type;
    this.values = new Type(96);
  }

  /** Adds `count` zeros and returns the index of the first. It may replace `values`. */
  extend(count: number): number {
    const first = this.length;
    this.length += count;
    if (this.length > this.values.length) {
      // Pages that are never written take no memory, so doubling costs little.
      const larger = new this.Type(Math.max(this.length, 2 * this.values.length));
      larger.set(this.values);
      this.values = larger;
    }
    return first;
  }

  push(value: number): void {
    const at = this.extend(1);
    this.values[at] = value;
  }

  /** A copy of just the values, so that posting it to a worker carries no spare room. */
  finish(): Values {
    return this.values.slice(0, this.length) as Values;
  }
}
