import { decodeLz4 } from "../lz4-decoder.ts";
import { decodeZstd } from "../zstd-decoder.ts";
import { encodeZstd } from "../zstd-encoder.ts";
import { decodeZstdPlainly } from "../zstd-plain.ts";

const all = { decodeLz4, decodeZstd, decodeZstdPlainly, encodeZstd };

/** Those that have arrived. Only the web variant has to wait. */
export const coders: Partial<typeof all> = all;

/** Starts to fetch a coder, and with `decodeZstd` the plain one. */
export function requestCoder(_coder: "decodeLz4" | "decodeZstd" | "encodeZstd"): void {}

/** Resolves once each coder that was requested has arrived, or has failed to. */
export const codersArrived = (): Promise<unknown> | undefined => undefined;
