import { coders } from "./node/coders.ts";
import { decodeZstd } from "./zstd-decoder.ts";
import { encodeZstd } from "./zstd-encoder.ts";
import { decodeZstdPlainly } from "./zstd-plain.ts";

/** Puts both builds of libzstd and the plain decoder in the caller's bundle, ready for calls that cannot wait. */
export function bundleZstd(): void {
  Object.assign(coders, { decodeZstd, decodeZstdPlainly, encodeZstd });
}
