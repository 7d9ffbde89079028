// The two builds are larger than all the rest of the package, so a page fetches one only when it meets Zstandard.
import type * as node from "../node/libzstd-builds.ts";

const arrived: Partial<Record<node.Build, string>> = {};
const requests = new Map<node.Build, Promise<unknown>>();

export const buildOf: typeof node.buildOf = (build) => arrived[build];

export const requestBuild: typeof node.requestBuild = (build) => {
  if (arrived[build] || requests.has(build)) return;
  const module =
    build === "encoder" ? import("../../generated/zstd-encoder.ts") : import("../../generated/zstd-decoder.ts");
  const keep = ({ embedded }: { embedded: string }): void => {
    arrived[build] = embedded;
  };
  // A failure is not raised here: the plain decoder takes over, and the encoder's absence is reported when it is used.
  requests.set(
    build,
    module.then(keep, () => {}),
  );
};

export const buildsArrived: typeof node.buildsArrived = () => Promise.all(requests.values());

export const provideBuilds: typeof node.provideBuilds = (builds) => {
  Object.assign(arrived, builds);
};
