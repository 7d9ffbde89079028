// A page fetches a coder only when it meets its codec. LZ4's encoder is the exception, so that `toArrow` always has one.
import type * as node from "../node/coders.ts";

export const coders: typeof node.coders = {};
const requests = new Map<string, Promise<unknown>>();

export const requestCoder: typeof node.requestCoder = (coder) => {
  if (coders[coder] || requests.has(coder)) return;
  const modules: Promise<typeof coders>[] =
    coder === "decodeLz4"
      ? [import("../lz4-decoder.ts")]
      : coder === "decodeZstd"
        ? [import("../zstd-decoder.ts"), import("../zstd-plain.ts")]
        : [import("../zstd-encoder.ts")];
  // A failure is not raised here: one decoder may stand in for another, and what is missing is reported when it is used.
  requests.set(coder, Promise.allSettled(modules.map(async (module) => Object.assign(coders, await module))));
};

export const codersArrived: typeof node.codersArrived = () => Promise.all(requests.values());
