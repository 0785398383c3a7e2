import FlatQueue from 'flatqueue';

/**
 * Yields items in order of what each adds to those before it, until none adds anything. The caller takes
 * each item before asking for the next. Gains mostly fall, so only the front of the queue is judged afresh
 * (Minoux, 1978). With `nearEnough` below 1, an item within that share of the best may come first. A caller
 * that cannot wait for every item to be judged at once gives `firstGains`.
 */
export function* lazyGreedy(
  count: number,
  gainOf: (item: number) => number,
  nearEnough = 1,
  firstGains?: ArrayLike<number>,
): Generator<{ item: number; gain: number }> {
  const queue = new FlatQueue<number>();
  for (let item = 0; item < count; item++) queue.push(item, -(firstGains?.[item] ?? Infinity));
  for (let item = queue.pop(); item !== undefined; item = queue.pop()) {
    const gain = gainOf(item);
    if (!(gain > 0)) continue;
    if (gain >= nearEnough * -(queue.peekValue() ?? 0)) yield { item, gain };
    else queue.push(item, -gain);
  }
}
