// A bundler drops drivers that are imported like this and not used. esbuild keeps those behind `import()` even then,
// with all that they share with the page.
import { bundleDecimal, fetchTemporal } from "@arrowframe/types";
import type * as node from "../node/load.ts";
import * as sql from "../sql/index.ts";

export const loadSql: typeof node.loadSql = async () => {
  bundleDecimal();
  await fetchTemporal();
  return sql;
};
