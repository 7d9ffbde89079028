import { type Field, quote } from "@arrowframe/types";
import { emptyTable, type TableSource } from "@arrowframe/vector";
import { TextInput } from "../text/input.ts";
import { checkHeld } from "../text/memory.ts";
import type { TextSettings } from "../text/options.ts";
import { slotsOf } from "./build.ts";
import { type JsonStreamOptions, layoutOfName } from "./options.ts";
import { JsonParser, WINDOW_BYTES } from "./parser.ts";
import { tableOfBatch } from "./read.ts";
import { JsonSurvey } from "./survey.ts";

function parserOf(
  path: string,
  input: TextInput,
  options: JsonStreamOptions,
  settings: TextSettings,
  windowBytes: number,
): JsonParser {
  return new JsonParser(
    input.name,
    settings.limits,
    { ...options, layout: options.layout ?? layoutOfName(path) },
    windowBytes,
  );
}

function surveyFiles(paths: readonly string[], options: JsonStreamOptions, settings: TextSettings): Field[] {
  const { sampleBytes = Infinity } = options;
  const survey = new JsonSurvey(options, settings.limits, sampleBytes);
  for (const path of paths) {
    const input = TextInput.ofFile(path, settings);
    try {
      for (const batch of parserOf(path, input, options, settings, sampleBytes).readSync(input)) {
        survey.add(batch);
        if (survey.isFull) return survey.fields();
      }
    } finally {
      void input.close();
    }
  }
  return survey.fields();
}

/** Settles one set of fields for all the files, and gives a function that opens each. A key that a file lacks is null there. */
export function jsonSources(
  paths: readonly string[],
  options: JsonStreamOptions,
  settings: TextSettings,
): (path: string) => TableSource {
  const known = surveyFiles(paths, options, settings);
  const empty = emptyTable(known, settings.values);
  return (path) => ({
    description: quote(path),
    empty,
    async *read({ columns, signal }) {
      const wanted = known.filter(({ name }) => columns?.includes(name) ?? true);
      const input = await TextInput.open(path, { ...settings, signal });
      try {
        for await (const batch of parserOf(path, input, options, settings, WINDOW_BYTES).read(input, false)) {
          checkHeld(8 * batch.length * slotsOf(wanted), input.name, "the columns option");
          if (batch.length > 0) yield tableOfBatch(batch, { known, wanted }, options, settings);
        }
      } finally {
        await input.close();
      }
    },
  });
}
