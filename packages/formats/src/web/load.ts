// A bundler drops a format that is imported like this and not used. esbuild keeps one behind `import()` even then, with
// all that it shares with the page.
import { fetchTemporal } from "@arrowframe/types";
import * as csv from "../csv/index.ts";
import * as json from "../json/index.ts";
import type * as node from "../node/load.ts";
import * as sql from "../sql/index.ts";

async function whenReady<Format>(format: Format): Promise<Format> {
  await fetchTemporal();
  return format;
}

export const loadCsv: typeof node.loadCsv = () => whenReady(csv);
export const loadJson: typeof node.loadJson = () => whenReady(json);
export const loadSql: typeof node.loadSql = () => whenReady(sql);
