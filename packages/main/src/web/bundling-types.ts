// With one of these, a synchronous call such as `toArrow` can need Temporal or decimal.js before anything has fetched it.
import * as types from "@arrowframe/types";
import * as vector from "@arrowframe/vector";

export const date32 = /* @__PURE__ */ types.withTemporal(types.date32);
export const date64 = /* @__PURE__ */ types.withTemporal(types.date64);
export const time = /* @__PURE__ */ types.withTemporal(types.time);
export const timestamp = /* @__PURE__ */ types.withTemporal(types.timestamp);
export const decimal = /* @__PURE__ */ types.withDecimal(types.decimal);
export const uint64 = /* @__PURE__ */ types.withDecimal(types.uint64);
export const ArrowTypes = /* @__PURE__ */ types.withTemporal(/* @__PURE__ */ types.withDecimal(vector.ArrowTypes));
