/** A tour with no direction, changed by 2-opt moves that can be undone. */
export class ArrayTour {
  readonly order: Int32Array;
  private readonly place: Int32Array;
  /** The four items of each move since `forget`. */
  private readonly journal: number[] = [];

  /** Starts as the items 0 to `count - 1` in order. */
  constructor(count: number) {
    this.order = Int32Array.from({ length: count }, (_, item) => item);
    this.place = this.order.slice();
  }

  next(item: number): number {
    const place = this.place[item] + 1;
    return this.order[place === this.order.length ? 0 : place];
  }

  previous(item: number): number {
    const place = this.place[item];
    return this.order[place === 0 ? this.order.length - 1 : place - 1];
  }

  /** Replaces edges a-b and c-d, which run the same way round, by a-c and b-d. */
  exchange(a: number, b: number, c: number, d: number): void {
    this.journal.push(a, b, c, d);
    this.reconnect(a, b, c, d);
  }

  /** A point to `undo` to. */
  get mark(): number {
    return this.journal.length;
  }

  undo(mark: number): void {
    const { journal } = this;
    for (let end = journal.length; end > mark; end -= 4) {
      this.reconnect(journal[end - 4], journal[end - 2], journal[end - 3], journal[end - 1]);
    }
    journal.length = mark;
  }

  /** The items at the ends of the edges changed since a mark. */
  changedSince(mark: number): number[] {
    return this.journal.slice(mark);
  }

  forget(): void {
    this.journal.length = 0;
  }

  private reconnect(a: number, b: number, c: number, d: number): void {
    const { order, place } = this;
    const count = order.length;
    const forward = this.next(a) === b;
    let from = place[forward ? b : a];
    let to = place[forward ? c : d];
    let length = to - from + (to < from ? count + 1 : 1);
    if (2 * length > count) {
      // Reversing the rest gives the same tour.
      [from, to] = [(to + 1) % count, (from + count - 1) % count];
      length = count - length;
    }
    for (let swaps = length >> 1; swaps > 0; swaps--) {
      const [left, right] = [order[from], order[to]];
      order[from] = right;
      order[to] = left;
      place[right] = from;
      place[left] = to;
      from = from + 1 === count ? 0 : from + 1;
      to = to === 0 ? count - 1 : to - 1;
    }
  }
}
