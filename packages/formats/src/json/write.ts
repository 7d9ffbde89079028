import type { Data } from "@arrowframe/ipc";
import type { Sink } from "@arrowframe/runtime";
import { checkChoice, checkOptions, uniqueNames } from "@arrowframe/types";
import { stackTables, type Table, writeText } from "@arrowframe/vector";
import { jsonText, objectText } from "../text/json-text.ts";
import { batchesOf, type Stretch, TEXT_WRITE_OPTIONS, type TextWriteOptions, writeAsText } from "../text/output.ts";
import { LAYOUTS, layoutOfName } from "./options.ts";
import type { JsonLayout } from "./parser.ts";

export interface JsonWriteOptions extends TextWriteOptions {
  /** An array of objects, the default; an object of arrays; or JSON Lines, the default for `.jsonl` and `.ndjson`. */
  readonly layout?: JsonLayout;
}

/** Each row is on a line of its own, in an array too. */
async function* byRow(tables: AsyncIterable<Table>, inArray: boolean): AsyncGenerator<Stretch> {
  let [before, after] = inArray ? ["\n", ""] : ["", "\n"];
  if (inArray) yield "[";
  for await (const table of tables) {
    for (const { length, chunks } of batchesOf(table)) {
      const object = objectText(
        table.names,
        chunks.map((chunk, index) => jsonText(chunk, table.columns[index].type)),
      );
      yield {
        length,
        write(out, row) {
          writeText(out, before + object(row) + after);
          if (inArray) before = ",\n";
        },
      };
    }
  }
  if (inArray) yield "\n]\n";
}

/** No column can be ended before all the data has come. */
async function* byColumn(tables: AsyncIterable<Table>): AsyncGenerator<Stretch> {
  const all: Table[] = [];
  for await (const table of tables) all.push(table);
  const whole = stackTables(all);
  yield "{";
  for (const [index, name] of uniqueNames(whole.names).entries()) {
    const column = whole.columns[index];
    yield `${index > 0 ? "," : ""}\n${JSON.stringify(name)}:[`;
    for (const [batch, { length, chunks }] of [...batchesOf(whole.withColumns([column]))].entries()) {
      const text = jsonText(chunks[0], column.type);
      yield {
        length,
        counts: index === 0,
        write: (out, row) => writeText(out, (batch + row > 0 ? "," : "") + text(row)),
      };
    }
    yield "]";
  }
  yield "\n}\n";
}

export async function writeJsonTables(sink: Sink, data: Data, options?: JsonWriteOptions): Promise<void> {
  checkOptions("writeJson", options, ["layout", ...TEXT_WRITE_OPTIONS]);
  const layout = checkChoice("layout", options?.layout ?? layoutOfName(sink) ?? "rows", LAYOUTS);
  await writeAsText(sink, data, options ?? {}, (tables) =>
    layout === "columns" ? byColumn(tables) : byRow(tables, layout === "rows"),
  );
}
