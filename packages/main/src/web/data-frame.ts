import { DataFrame as Frame } from "@arrowframe/frame";
import { withTemporal } from "@arrowframe/types";

/** `DataFrame.from` cannot wait for Temporal to be fetched. */
export const DataFrame = /* @__PURE__ */ withTemporal(Frame);
