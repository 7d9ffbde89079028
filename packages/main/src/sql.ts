// `import "arrowframe/sql"` gives a web page the compiler that `toSql` needs, which otherwise comes only with `scanSql`.
import { bundleSql } from "@arrowframe/frame";

export * from "./databases.ts";

bundleSql();
