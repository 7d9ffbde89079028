// Few pages have a database, so the compiler comes with `scanSql` and "arrowframe/sql", and not with every frame.
import { COMPILER } from "../compiler.ts";
import type * as node from "../node/bundled.ts";

let compiler: typeof COMPILER | undefined;

export const sqlCompiler: typeof node.sqlCompiler = () => compiler;

export const bundleSql: typeof node.bundleSql = () => {
  compiler = COMPILER;
};
