import { memoryLimit } from "@arrowframe/runtime";
import { ArrowframeError } from "@arrowframe/types";
import { type Chunk, forEachBuffer } from "@arrowframe/vector";

export function bytesHeld(chunk: Chunk): number {
  let bytes = 0;
  forEachBuffer(chunk, ({ byteLength }) => {
    bytes += byteLength;
  });
  return bytes;
}

/** Stops a small compressed file from filling memory. */
export function checkHeld(bytes: number, name: string, remedy: string): void {
  if (bytes <= memoryLimit()) return;
  throw new ArrowframeError(
    "LIMIT_EXCEEDED",
    `Cannot read ${name}: it takes more than the memoryLimit of ${memoryLimit()} bytes. Use ${remedy}.`,
  );
}
