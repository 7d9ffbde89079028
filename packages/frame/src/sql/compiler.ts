import { checkChoice, checkOptions } from "@arrowframe/types";
import type { SqlDialect, TableName } from "@arrowframe/vector";
import type { Plan } from "../plan/plan.ts";
import { compileSql, databaseOf, scansIn } from "./compile.ts";
import { pushToDatabases } from "./push-down.ts";

function toSql(plan: Plan, options: { dialect?: SqlDialect; table?: TableName } | undefined): string {
  checkOptions("toSql", options, ["dialect", "table"]);
  const dialect = options?.dialect ?? databaseOf(scansIn(plan)[0])?.dialect;
  return compileSql(plan, checkChoice("dialect", dialect, ["duckdb", "postgres"]), options?.table);
}

/** All that a lazy frame asks of this folder. */
export const COMPILER = { pushToDatabases, toSql };
