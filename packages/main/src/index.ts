export * from "./arrow.ts";
export * from "./csv.ts";
export * from "./databases.ts";
export * from "./formats.ts";
export * from "./frame.ts";
export * from "./json.ts";
export * from "./parquet.ts";
export * from "./values.ts";
