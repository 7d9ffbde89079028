import { type DataFrame, frameOf } from "@arrowframe/frame";
import { parseTable, type ReadOptions } from "@arrowframe/ipc";
import type { Read } from "./batches.ts";

/**
 * Makes a frame of Arrow bytes, or of a table of apache-arrow, flechette or Arquero. Arrow memory is shared, not copied.
 *
 * @example
 * const frame = fromArrow(bytes, { columns: ["delay"] });
 */
export function fromArrow<const Options extends ReadOptions>(
  data: ArrayBufferLike | ArrayBufferView | { readonly numRows: unknown },
  options?: Options,
): DataFrame<Read<Options>> {
  return frameOf(parseTable(data, options));
}
