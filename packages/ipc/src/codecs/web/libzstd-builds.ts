// The two builds are larger than all the rest of the package, so a page fetches one only when it meets Zstandard.
import { ArrowframeError } from "@arrowframe/types";
import type * as node from "../node/libzstd-builds.ts";

const arrived: node.Builds = {};
const requests = new Map<node.Build, Promise<unknown>>();

export const buildOf: typeof node.buildOf = (build) => arrived[build];

export const plainDecoder: typeof node.plainDecoder = () => {
  if (arrived.plain) return arrived.plain;
  throw new ArrowframeError(
    "UNSUPPORTED",
    'The Zstandard decoder could not be fetched. Add import "arrowframe/zstd" to have it from the start.',
  );
};

export const provideBuilds: typeof node.provideBuilds = (builds) => {
  Object.assign(arrived, builds);
};

function fetchBuild(build: node.Build): Promise<void>[] {
  if (build === "encoder")
    return [import("../../generated/zstd-encoder.ts").then(({ embedded }) => provideBuilds({ encoder: embedded }))];
  return [
    import("../../generated/zstd-decoder.ts").then(({ embedded }) => provideBuilds({ decoder: embedded })),
    import("./zstd-fallback.ts").then(({ Decompress }) => provideBuilds({ plain: Decompress })),
  ];
}

export const requestBuild: typeof node.requestBuild = (build) => {
  // A failure is not raised here: one decoder stands in for the other, and what is missing is reported when it is used.
  if (!arrived[build] && !requests.has(build)) requests.set(build, Promise.allSettled(fetchBuild(build)));
};

export const buildsArrived: typeof node.buildsArrived = () => Promise.all(requests.values());
