import { preferHugePages, unfilledBuffer } from "@arrowframe/runtime";
import { ArrowframeError } from "@arrowframe/types";
import { CHUNK_LIMIT } from "./chunk.ts";

export interface ArrayConstructor<View> {
  new (length: number): View;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

/** A source of arrays. */
export type Allocate = <View>(View: ArrayConstructor<View>, length: number) => View;

/** Ordinary, zeroed memory. */
export const fresh: Allocate = (View, length) => new View(length);

const LARGE_BYTES = 2 ** 22;

/**
 * Memory with arbitrary contents, for an array that may be very large. V8 collects garbage after every few tens of
 * megabytes that are allocated piecemeal, but only once for one array of any size, so threads fill stretches of one.
 */
export const unfilled: Allocate = (View, length) => {
  const bytes = length * View.BYTES_PER_ELEMENT;
  if (bytes < LARGE_BYTES || bytes >= 2 ** 32) return new View(length);
  const buffer = unfilledBuffer(bytes);
  preferHugePages(buffer);
  return new View(buffer, 0, length);
};

/** Zeroed memory for an array that may be very large. */
export const large: Allocate = (View, length) => {
  const view = new View(length);
  if (length * View.BYTES_PER_ELEMENT >= LARGE_BYTES) preferHugePages((view as ArrayBufferView).buffer);
  return view;
};

function carveFrom<View>(
  room: { bytes: Uint8Array; used: number },
  View: ArrayConstructor<View>,
  length: number,
): View {
  const { bytes, used } = room;
  const size = length * View.BYTES_PER_ELEMENT;
  const end = used + 8 * Math.ceil(size / 8);
  if (end > bytes.length) return new View(length);
  for (let padding = used + size; padding < end; padding++) bytes[padding] = 0;
  room.used = end;
  return new View(bytes.buffer, bytes.byteOffset + used, length);
}

/** Hands out `bytes` from their start, and ordinary memory once they are used up. */
export function carve(bytes: Uint8Array): Allocate {
  const room = { bytes, used: 0 };
  return (View, length) => carveFrom(room, View, length);
}

/** The same memory as another kind of typed array. */
export function viewAs<View>(View: ArrayConstructor<View>, source: ArrayBufferView): View {
  return new View(source.buffer, source.byteOffset, source.byteLength / View.BYTES_PER_ELEMENT);
}

export const bytesOf = (source: ArrayBufferView): Uint8Array =>
  new Uint8Array(source.buffer, source.byteOffset, source.byteLength);

export const dataViewOf = (source: ArrayBufferView): DataView =>
  new DataView(source.buffer, source.byteOffset, source.byteLength);

/** Returns `size` if that many bytes or items fit one chunk. */
export function checkChunkSize(size: number): number {
  if (size <= CHUNK_LIMIT) return size;
  throw new ArrowframeError(
    "LIMIT_EXCEEDED",
    `One chunk would hold ${size} bytes or list items, and the limit is ${CHUNK_LIMIT}. Work on fewer rows at a time.`,
  );
}

export function concatBytes(pieces: readonly Uint8Array[], allocate = fresh): Uint8Array {
  const joined = allocate(Uint8Array, checkChunkSize(lengthOf(pieces)));
  let position = 0;
  for (const piece of pieces) {
    joined.set(piece, position);
    position += piece.length;
  }
  return joined;
}

export function concatIntegers(arrays: readonly Int32Array[]): Int32Array {
  const starts = startsOf(arrays);
  const joined = unfilled(Int32Array, starts[arrays.length]);
  for (const [index, array] of arrays.entries()) joined.set(array, starts[index]);
  return joined;
}

/** Copies by words when the run is short, because `set` costs as much as about 64 bytes before it moves any. */
export function copyBytes(from: DataView, start: number, to: DataView, position: number, length: number): void {
  if (length > 96) {
    new Uint8Array(to.buffer, to.byteOffset + position, length).set(
      new Uint8Array(from.buffer, from.byteOffset + start, length),
    );
  } else if (length >= 4) {
    const last = length - 4;
    for (let i = 0; i < last; i += 4) to.setInt32(position + i, from.getInt32(start + i, true), true);
    to.setInt32(position + last, from.getInt32(start + last, true), true);
  } else {
    for (let i = 0; i < length; i++) to.setUint8(position + i, from.getUint8(start + i));
  }
}

/** Bytes appended to a buffer that grows. */
export class ByteWriter {
  bytes: Uint8Array;
  view: DataView;
  length = 0;

  constructor(capacity = 64) {
    this.bytes = new Uint8Array(capacity);
    this.view = dataViewOf(this.bytes);
  }

  /** Makes room for `count` more bytes and returns where they start. Read `bytes` and `view` only afterwards. */
  claim(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.bytes.length) {
      const grown = new Uint8Array(Math.max(checkChunkSize(this.length), Math.min(2 * this.bytes.length, CHUNK_LIMIT)));
      grown.set(this.bytes);
      this.bytes = grown;
      this.view = dataViewOf(grown);
    }
    return start;
  }

  writeByte(byte: number): void {
    const position = this.claim(1);
    this.bytes[position] = byte;
  }

  writeInt32(value: number): void {
    const position = this.claim(4);
    this.view.setInt32(position, value, true);
  }

  writeBytes(from: DataView, start: number, length: number): void {
    const position = this.claim(length);
    copyBytes(from, start, this.view, position, length);
  }

  /** What was written, without a copy. */
  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

/** The last index whose value is at most `target`, in a rising list that starts at or below it. */
export function floorIndex(sorted: ArrayLike<number>, target: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (sorted[middle] <= target) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Where each piece starts, and then the total length. */
export function startsOf(pieces: readonly { readonly length: number }[]): number[] {
  const starts = [0];
  for (const { length } of pieces) starts.push(starts[starts.length - 1] + length);
  return starts;
}

export function lengthOf(pieces: readonly { readonly length: number }[]): number {
  let sum = 0;
  for (const { length } of pieces) sum += length;
  return sum;
}
