// The memory that threads share starts with a table of workspaces: parts that one thread at a time may write to.

/** The table's size, and so the address of the first byte that is free for other data. */
export const TABLE_BYTES = 4096;

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;

/** Enough for the largest set of samples on every thread. A page costs nothing until it is used. */
const WORKSPACE_PAGES = 24_576;

/** An entry is whether its workspace is taken, the first page, and the number of pages. */
const ENTRY_WORDS = 3;

export interface Workspace {
  at: number;
  release(): void;
}

export function sharedMemory(bytes: number): WebAssembly.Memory {
  const initial = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({
    initial,
    maximum: Math.min(MOST_PAGES, initial + WORKSPACE_PAGES),
    shared: true,
  });
}

/** It may hold what its last user left. The memory cannot shrink, so a workspace must be released, to be used again. */
export function takeWorkspace(memory: WebAssembly.Memory, bytes: number): Workspace {
  const table = new Int32Array(memory.buffer, 0, TABLE_BYTES / 4);
  const pages = 2 ** Math.ceil(Math.log2(Math.max(1, bytes / PAGE_BYTES)));
  for (let entry = 0; entry + ENTRY_WORDS <= table.length; entry += ENTRY_WORDS) {
    if (Atomics.compareExchange(table, entry, 0, 1) !== 0) continue;
    const release = (): void => void Atomics.store(table, entry, 0);
    if (table[entry + 2] === 0) table.set([memory.grow(pages), pages], entry + 1);
    if (table[entry + 2] < pages) {
      release();
      continue;
    }
    // This thread may not yet have heard that another grew the memory.
    if (memory.buffer.byteLength < (table[entry + 1] + pages) * PAGE_BYTES) memory.grow(0);
    return { at: table[entry + 1] * PAGE_BYTES, release };
  }
  throw new Error('Every workspace is taken.');
}
