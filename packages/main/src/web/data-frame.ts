import { DataFrame as Frame } from "@arrowframe/frame";
import { withDecimal, withTemporal } from "@arrowframe/types";

/** `DataFrame.from` cannot wait for anything to be fetched. */
export const DataFrame = /* @__PURE__ */ withTemporal(/* @__PURE__ */ withDecimal(Frame));
