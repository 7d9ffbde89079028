import { Temporal as polyfill } from "temporal-polyfill";
import { provide } from "./on-demand.ts";

function provided(): typeof polyfill {
  provide({ Temporal: polyfill });
  return polyfill;
}

// Not a re-export: esbuild has a page load at once whatever module an index exports from, used or not, if some other
// chunk uses it.
export const Temporal = /* @__PURE__ */ provided();
