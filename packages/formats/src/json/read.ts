/** One pass over the text finds the types, and a second converts it. */

import { chooseColumns } from "@arrowframe/ipc";
import type { Source } from "@arrowframe/runtime";
import { columnIndex, type Field } from "@arrowframe/types";
import { Column, declaredFields, emptyTable, loadColumns, stackTables, Table } from "@arrowframe/vector";
import { refusedNull } from "../text/declared.ts";
import { TextInput } from "../text/input.ts";
import { bytesHeld, checkHeld } from "../text/memory.ts";
import { STREAM_SAMPLE_BYTES, type TextSettings } from "../text/options.ts";
import { ColumnBuilder, checkKeys, slotsOf } from "./build.ts";
import { spread } from "./members.ts";
import { checkJsonOptions, type JsonReadOptions, type JsonStreamOptions, layoutOfName } from "./options.ts";
import { type JsonBatch, JsonParser, WINDOW_BYTES } from "./parser.ts";
import { JsonSurvey } from "./survey.ts";

/** The table of some of the `known` fields. Unless columns were chosen, a key that is not known is an error. */
export function tableOfBatch(
  { tape, length, columns, locating }: JsonBatch,
  { known, wanted }: { known: readonly Field[]; wanted: readonly Field[] },
  options: JsonStreamOptions,
  { values }: TextSettings,
): Table {
  const declared = new Set(declaredFields(options.schema).map(({ name }) => name));
  const built = locating(() => {
    if (!options.columns)
      checkKeys(
        tape,
        columns,
        known,
        "The rows that were sampled lacked it. Give its type in the schema option, choose columns, or raise sampleBytes.",
      );
    return wanted.map((field) => {
      const builder = new ColumnBuilder(tape, field.name, declared.has(field.name), options);
      const chunk = builder.build(spread(columns.get(field.name), length), field.type);
      const refusal = refusedNull(field, chunk);
      if (refusal) throw refusal;
      return Column.of(field, [chunk], values);
    });
  });
  return new Table(built, undefined, length);
}

/** Where there are no rows and `orEmpty`, it gives one table that carries the schema. */
export async function* jsonTables(
  call: "readJson" | "streamJson",
  source: Source,
  given: JsonStreamOptions | undefined,
  orEmpty: boolean,
): AsyncGenerator<Table, void, undefined> {
  const settings = checkJsonOptions(call, given, call === "readJson" ? [] : ["sampleBytes"]);
  const options = { ...given, layout: given?.layout ?? layoutOfName(source) };
  const input = await TextInput.open(source, settings);
  try {
    const isStream = call === "streamJson" && input.size === undefined;
    const { sampleBytes = isStream ? STREAM_SAMPLE_BYTES : Infinity } = options;
    const read = (again: boolean): AsyncIterable<JsonBatch> =>
      new JsonParser(input.name, settings.limits, options, again || isStream ? sampleBytes : WINDOW_BYTES).read(
        input,
        again,
      );
    const survey = new JsonSurvey(options, settings.limits, sampleBytes);
    for await (const batch of read(true)) {
      survey.add(batch);
      if (input.size === undefined) checkHeld(input.position, input.name, "streamJson, with a smaller sampleBytes");
      if (survey.isFull) break;
    }
    const all = survey.fields();
    for (const { name } of declaredFields(options.schema))
      columnIndex(
        all.map((field) => field.name),
        name,
      );
    const fields = chooseColumns(all, { columns: options.columns }).map((index) => all[index]);
    let [rows, held] = [0, 0];
    for await (const batch of read(false)) {
      if (batch.length === 0) continue;
      const remedy = `${call === "readJson" ? "streamJson, or " : ""}the columns option`;
      checkHeld(held + 8 * batch.length * slotsOf(fields), input.name, remedy);
      const table = tableOfBatch(batch, { known: all, wanted: fields }, options, settings);
      if (call === "readJson") for (const chunk of loadColumns(table.columns).flat()) held += bytesHeld(chunk);
      rows += batch.length;
      options.onProgress?.({ rows, bytes: input.position, totalBytes: input.size });
      yield table;
    }
    if (rows === 0 && orEmpty) yield emptyTable(fields, settings.values);
  } finally {
    await input.close();
  }
}

export async function readJsonTable(source: Source, options?: JsonReadOptions): Promise<Table> {
  const tables: Table[] = [];
  for await (const table of jsonTables("readJson", source, options, true)) tables.push(table);
  return stackTables(tables);
}
