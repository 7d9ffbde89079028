import { Decompress } from "fzstd";
import { embedded as decoder } from "../generated/zstd-decoder.ts";
import { embedded as encoder } from "../generated/zstd-encoder.ts";
import { provideBuilds } from "./node/libzstd-builds.ts";

/** Puts both builds of libzstd and the plain decoder in the caller's bundle, ready for calls that cannot wait. */
export const bundleZstd = (): void => provideBuilds({ encoder, decoder, plain: Decompress });
