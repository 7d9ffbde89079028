import { nativeZstdCompress } from "@arrowframe/runtime";
import { ArrowframeError } from "@arrowframe/types";
import { FrameWriter } from "./frame-writer.ts";
import { host } from "./host.ts";
import { coders } from "./node/coders.ts";

/** The most input for one frame. Some readers stop after a frame, so only what strains WebAssembly memory is split. */
const FRAME_SIZE = 2 ** 28;

function compressFrame(input: Uint8Array, level: number, room?: Uint8Array): Uint8Array {
  const frame = coders.encodeZstd?.(host, input, level, room) ?? nativeZstdCompress(input, level);
  if (frame) return frame;
  throw new ArrowframeError(
    "UNSUPPORTED",
    coders.encodeZstd === undefined
      ? 'The Zstandard encoder has not been fetched. Add import "arrowframe/zstd" to have it from the start, or use compression: "lz4".'
      : 'Writing Zstandard needs WebAssembly, which is not available here, or Node 22.15 or later. Use compression: "lz4".',
  );
}

export function compressZstd(input: Uint8Array, level: number, room?: Uint8Array): Uint8Array {
  if (input.length <= FRAME_SIZE) return compressFrame(input, level, room);
  const frames: Uint8Array[] = [];
  for (let start = 0; start < input.length; start += FRAME_SIZE) {
    frames.push(compressFrame(input.subarray(start, start + FRAME_SIZE), level));
  }
  const writer = new FrameWriter(frames.reduce((sum, frame) => sum + frame.length, 0));
  for (const frame of frames) writer.bytes(frame);
  return writer.finish();
}

export function decompressZstd(input: Uint8Array, output: Uint8Array): void {
  if (coders.decodeZstd?.(host, input, output)) return;
  if (!coders.decodeZstdPlainly)
    throw new ArrowframeError(
      "UNSUPPORTED",
      'The Zstandard decoder has not been fetched. Add import "arrowframe/zstd" to have it from the start.',
    );
  coders.decodeZstdPlainly(host, input, output);
}
