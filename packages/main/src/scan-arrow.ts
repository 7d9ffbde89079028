import { type LazyFrame, lazyOf } from "@arrowframe/frame";
import { checkReadOptions, fileSource, type ReadOptions } from "@arrowframe/ipc";
import { checkOptions } from "@arrowframe/types";
import { VALUE_OPTIONS } from "@arrowframe/vector";
import type { Read } from "./batches.ts";
import { type DatasetOptions, type Paths, scanFiles } from "./scan-files.ts";

export interface ScanOptions extends DatasetOptions, Pick<ReadOptions, "validate" | "recover" | "limits"> {
  /** True maps each file, which saves a copy but keeps the file open until its batches are garbage. */
  readonly mmap?: boolean;
}

/**
 * Makes a lazy frame of an Arrow file, a folder, a glob, or several of them. Only the first file's schema is read now.
 * Folders named `key=value` give columns, and a filter on those skips whole files.
 *
 * @example
 * const recent = await scanArrow("sales").filter((c) => c.year.gte(2024)).collect();
 */
export function scanArrow<const Options extends ScanOptions>(
  paths: Paths,
  options?: Options,
): LazyFrame<Read<Options>> {
  const names = ["columns", "schema", "hivePartitioning", "mmap", "validate", "recover", "limits", ...VALUE_OPTIONS];
  checkOptions("scanArrow", options, names);
  const { columns, schema, hivePartitioning: _, ...reading }: ScanOptions = options ?? {};
  checkReadOptions("scanArrow", { columns, schema, ...reading });
  return lazyOf(scanFiles("scanArrow", paths, options ?? {}, (path) => fileSource(path, reading)));
}
