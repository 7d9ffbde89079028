// With one of these, a synchronous call such as `toArrow` can need Temporal before anything has fetched it.
import * as types from "@arrowframe/types";
import * as vector from "@arrowframe/vector";

export const date32 = /* @__PURE__ */ types.withTemporal(types.date32);
export const date64 = /* @__PURE__ */ types.withTemporal(types.date64);
export const time = /* @__PURE__ */ types.withTemporal(types.time);
export const timestamp = /* @__PURE__ */ types.withTemporal(types.timestamp);
export const ArrowTypes = /* @__PURE__ */ types.withTemporal(vector.ArrowTypes);
