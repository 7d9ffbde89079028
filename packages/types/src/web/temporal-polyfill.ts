// A chunk of its own, with no more of the polyfill than is used.
export { Temporal } from "temporal-polyfill";
