interface TypedArrayClass<Array> {
  new (buffer: ArrayBufferLike): Array;
  readonly BYTES_PER_ELEMENT: number;
}

/** A zeroed array that workers read without a copy. Pages that are not isolated get an ordinary one. */
export function sharedArray<Array>(Type: TypedArrayClass<Array>, length: number): Array {
  const Memory = typeof SharedArrayBuffer === 'undefined' ? ArrayBuffer : SharedArrayBuffer;
  return new Type(new Memory(length * Type.BYTES_PER_ELEMENT));
}
