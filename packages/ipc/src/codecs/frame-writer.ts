import { ArrowframeError } from "@arrowframe/types";

/** Compressed output, gathered in a buffer that is kept between calls unless it is large. */
export class FrameWriter {
  static #kept = new Uint8Array(0);
  readonly #bytes: Uint8Array<ArrayBuffer>;
  #length = 0;

  constructor(capacity: number) {
    this.#bytes = capacity <= FrameWriter.#kept.length ? FrameWriter.#kept : allocate(capacity);
    if (capacity <= 2 ** 23) FrameWriter.#kept = this.#bytes;
  }

  bytes(bytes: Uint8Array): void {
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  uint32(value: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.#bytes[this.#length++] = value >>> shift;
  }

  finish(room?: Uint8Array): Uint8Array {
    return copyFrame(this.#bytes.subarray(0, this.#length), room);
  }
}

/** A copy at the start of `room`, or in memory of its own if it does not fit there. */
export function copyFrame(frame: Uint8Array, room: Uint8Array | undefined): Uint8Array {
  if (!room || room.length < frame.length) return frame.slice();
  room.set(frame);
  return room.subarray(0, frame.length);
}

function allocate(capacity: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(capacity);
  } catch (cause) {
    throw new ArrowframeError(
      "LIMIT_EXCEEDED",
      `Compressing a buffer needs ${capacity} bytes in one piece, which this runtime cannot give. Write smaller batches with batchSize.`,
      { cause },
    );
  }
}
