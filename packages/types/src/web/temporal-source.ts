// Most browsers have a Temporal of their own, so the asynchronous calls fetch the polyfill only where it is missing.
import { ArrowframeError } from "../errors.ts";
import type { Temporal } from "../node/temporal.ts";
import type * as node from "../node/temporal-source.ts";

let known: typeof Temporal | undefined;

function found(): typeof Temporal | undefined {
  known ??= (globalThis as { Temporal?: typeof Temporal }).Temporal;
  return known;
}

export const temporal: typeof node.temporal = () => {
  if (found()) return known as typeof Temporal;
  throw new ArrowframeError(
    "UNSUPPORTED",
    'There is no Temporal here, and its polyfill has not been fetched. Add import "temporal-polyfill/global".',
  );
};

export const provideTemporal: typeof node.provideTemporal = (polyfill) => {
  known = polyfill;
};

// A failure is reported only when a time is wanted: most of the work needs none.
export const fetchTemporal: typeof node.fetchTemporal = () =>
  found()
    ? undefined
    : import("./temporal-polyfill.ts").then(
        ({ Temporal }) => provideTemporal(Temporal),
        () => {},
      );
