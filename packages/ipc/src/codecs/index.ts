import { ArrowframeError, checkInteger, describeValue, unreachable } from "@arrowframe/types";
import { host } from "./host.ts";
import { compressLz4 } from "./lz4-encoder.ts";
import { coders } from "./node/coders.ts";
import { compressZstd, decompressZstd } from "./zstd.ts";

export type CodecName = "lz4" | "zstd";

/** Refuses a level that the codec does not have. `undefined` stands for the default. */
export function checkLevel(codec: CodecName, level: unknown): void {
  if (level === undefined) return;
  if (codec === "zstd") {
    checkInteger("The Zstandard level", level, -(2 ** 17), 22);
  } else if (level !== 1) {
    throw new ArrowframeError(
      "INVALID_ARGUMENT",
      `LZ4 is written at level 1 only, not ${describeValue(level)}. Leave the level out, or use "zstd" for smaller files.`,
    );
  }
}

/** Gives the start of `room` if the frame fits there, or else the only view of a fresh buffer. Its bytes depend on nothing that was compressed before. */
export function compress(codec: CodecName, input: Uint8Array, level?: number, room?: Uint8Array): Uint8Array {
  checkLevel(codec, level);
  switch (codec) {
    case "lz4":
      return compressLz4(input, room);
    case "zstd":
      return compressZstd(input, level ?? 1, room);
    default:
      return unreachable(codec);
  }
}

/** Fills `output` exactly, or throws CORRUPT. */
export function decompress(codec: CodecName, input: Uint8Array, output: Uint8Array): void {
  switch (codec) {
    case "lz4":
      if (!coders.decodeLz4)
        throw new ArrowframeError(
          "UNSUPPORTED",
          "The LZ4 decoder has not been fetched. Serve every chunk of the bundle, or use fromArrow.",
        );
      coders.decodeLz4(host, input, output);
      break;
    case "zstd":
      decompressZstd(input, output);
      break;
    default:
      unreachable(codec);
  }
}
