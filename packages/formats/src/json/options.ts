import { localPath } from "@arrowframe/runtime";
import { ArrowframeError, checkChoice, checkOptions, describeValue } from "@arrowframe/types";
import type { SchemaOption } from "@arrowframe/vector";
import {
  checkTextOptions,
  type SampleOption,
  TEXT_OPTIONS,
  type TextReadOptions,
  type TextSettings,
} from "../text/options.ts";
import type { JsonLayout } from "./parser.ts";

export interface JsonReadOptions<Types = SchemaOption> extends TextReadOptions<Types> {
  /** An array of objects, an object of arrays, or JSON Lines. By default the text, or a name ending in `.jsonl`, shows it. */
  readonly layout?: JsonLayout;
  /** The keys and positions that lead to the table, if it lies within a larger value. */
  readonly path?: readonly (string | number)[];
  /** False keeps strings of ISO 8601 dates and times as text. */
  readonly inferDates?: boolean;
}

export interface JsonStreamOptions<Types = SchemaOption> extends JsonReadOptions<Types>, SampleOption {}

export const LAYOUTS = ["rows", "columns", "lines"] as const;

export const layoutOfName = (place: unknown): JsonLayout | undefined =>
  /\.(jsonl|ndjson)(\.gz)?$/i.test(localPath(place) ?? "") ? "lines" : undefined;

export function checkJsonOptions(
  call: string,
  options: JsonStreamOptions | undefined,
  more: readonly string[],
): TextSettings {
  checkOptions(call, options, ["layout", "path", "inferDates", ...TEXT_OPTIONS, ...more]);
  const { layout = "rows", path = [], inferDates = true } = options ?? {};
  checkChoice("layout", layout, LAYOUTS);
  checkChoice("inferDates", inferDates, [true, false]);
  if (
    !Array.isArray(path) ||
    path.length > 64 ||
    path.some((step) => typeof step !== "string" && !Number.isInteger(step))
  )
    throw new ArrowframeError(
      "INVALID_ARGUMENT",
      `path must be an array of keys, such as ["data"], not ${describeValue(path)}.`,
    );
  return checkTextOptions(options ?? {});
}
