/**
 * Reading takes two kinds of pass over the text: one gathers evidence on the types, and one converts. `readCsv` bets that
 * its first rows show the types, and makes more passes only over a file that proves it wrong.
 */

import type { Source } from "@arrowframe/runtime";
import { ArrowframeError, columnIndex, type Schema } from "@arrowframe/types";
import { type Chunk, declaredFields, type Table } from "@arrowframe/vector";
import { TextInput } from "../text/input.ts";
import { bytesHeld, checkHeld } from "../text/memory.ts";
import { STREAM_SAMPLE_BYTES } from "../text/options.ts";
import { chunkOf, ordersFor, tableOfColumns } from "./columns.ts";
import type { Dialect } from "./dialect.ts";
import { type CsvReadOptions, type CsvSettings, type CsvStreamOptions, checkCsvOptions } from "./options.ts";
import { CsvParser } from "./parser.ts";
import { NONE } from "./records.ts";
import { type PlannedColumn, Survey } from "./survey.ts";

/** What `readCsv` bets on. */
const FIRST_SAMPLE_BYTES = 2 ** 20;

/** Adds about the first `most` bytes to the survey. */
async function surveyInput(
  input: TextInput,
  settings: CsvSettings,
  survey: Survey,
  most: number,
  known?: Dialect,
): Promise<Dialect> {
  const parser = new CsvParser(input.name, settings, survey.orders, { dialect: known, windowBytes: most });
  let bytes = 0;
  for await (const block of parser.read(input, true)) {
    survey.add(block, parser.dialect as Dialect);
    bytes += block.length;
    if (input.size === undefined) checkHeld(input.position, input.name, "a smaller sampleBytes");
    if (bytes + 2 ** 12 >= most) break;
  }
  const dialect = parser.dialect as Dialect;
  for (const { name } of declaredFields(settings.options.schema)) columnIndex(dialect.names, name);
  return dialect;
}

export function refuseAmbiguity(columns: readonly PlannedColumn[]): readonly PlannedColumn[] {
  for (const { ambiguity } of columns) if (ambiguity) throw ambiguity;
  return columns;
}

/** The chunks of some columns, by name. With `hopeful`, a column that has a misfit is left out instead of being an error. */
async function convertWhole(
  input: TextInput,
  settings: CsvSettings,
  dialect: Dialect,
  columns: readonly PlannedColumn[],
  hopeful: boolean,
): Promise<{ chunks: Map<string, Chunk[]>; rows: number }> {
  const chunks = new Map(columns.map(({ field }) => [field.name, [] as Chunk[]]));
  let ordered = columns;
  const parser = new CsvParser(
    input.name,
    settings,
    () => {
      ordered = columns.filter(({ field }) => chunks.has(field.name));
      return ordersFor(ordered, dialect);
    },
    { dialect },
  );
  let [rows, held] = [0, 0];
  for await (const block of parser.read(input, hopeful)) {
    for (const [index, column] of ordered.entries()) {
      const chunk = chunkOf(block, index, column, settings.values);
      if (chunk instanceof ArrowframeError) {
        if (!hopeful) throw chunk;
        chunks.delete(column.field.name);
        continue;
      }
      chunks.get(column.field.name)?.push(chunk);
      held += bytesHeld(chunk);
    }
    rows += block.rows;
    checkHeld(held + (input.size === undefined ? input.position : 0), input.name, "streamCsv, or choose columns");
    if (hopeful) settings.options.onProgress?.({ rows, bytes: input.position, totalBytes: input.size });
  }
  return { chunks, rows };
}

export async function readCsvTable(source: Source, options?: CsvReadOptions): Promise<Table> {
  const settings = checkCsvOptions("readCsv", options, []);
  const survey = new Survey(settings);
  const input = await TextInput.open(source, settings);
  try {
    const dialect = await surveyInput(input, settings, survey, FIRST_SAMPLE_BYTES);
    const hoped = survey.plan(dialect);
    const firm = hoped.filter(({ ambiguity }) => !ambiguity);
    const { chunks, rows } = await convertWhole(input, settings, dialect, firm, true);
    let columns: readonly PlannedColumn[] = hoped;
    if (hoped.some(({ field, provisional }) => provisional || !chunks.has(field.name))) {
      await surveyInput(input, settings, survey, Infinity, dialect);
      columns = refuseAmbiguity(survey.plan(dialect));
      const changed = columns.filter(
        ({ field, plan }, index) =>
          !chunks.has(field.name) || JSON.stringify(plan) !== JSON.stringify(hoped[index].plan),
      );
      const again = changed.length > 0 ? await convertWhole(input, settings, dialect, changed, false) : undefined;
      for (const [name, converted] of again?.chunks ?? []) chunks.set(name, converted);
    }
    const lists = columns.map(({ field }) => chunks.get(field.name) as Chunk[]);
    return tableOfColumns(columns, lists, rows, settings.values);
  } finally {
    await input.close();
  }
}

/** A table for each block. */
export async function* convertBlocks(
  input: TextInput,
  settings: CsvSettings,
  dialect: Dialect,
  columns: readonly PlannedColumn[],
  windowBytes?: number,
): AsyncGenerator<Table, void, undefined> {
  const orders = ordersFor(columns, dialect);
  for await (const block of new CsvParser(input.name, settings, () => orders, { dialect, windowBytes }).read(
    input,
    false,
  )) {
    const chunks = columns.map((column, index) => {
      const chunk = chunkOf(block, index, column, settings.values);
      if (chunk instanceof ArrowframeError) throw chunk;
      return [chunk];
    });
    if (block.rows > 0) yield tableOfColumns(columns, chunks, block.rows, settings.values);
  }
}

/** Where there are no rows and `orEmpty`, it gives one table that carries the schema. */
export async function* streamCsvTables(
  source: Source,
  options: CsvStreamOptions | undefined,
  orEmpty: boolean,
): AsyncGenerator<Table, void, undefined> {
  const settings = checkCsvOptions("streamCsv", options, ["sampleBytes"]);
  const survey = new Survey(settings);
  const input = await TextInput.open(source, settings);
  try {
    const isStream = input.size === undefined;
    const { sampleBytes = isStream ? STREAM_SAMPLE_BYTES : Infinity, onProgress } = settings.options;
    const dialect = await surveyInput(input, settings, survey, sampleBytes);
    const columns = refuseAmbiguity(survey.plan(dialect));
    let rows = 0;
    for await (const table of convertBlocks(input, settings, dialect, columns, isStream ? sampleBytes : undefined)) {
      rows += table.numRows;
      onProgress?.({ rows, bytes: input.position, totalBytes: input.size });
      yield table;
    }
    if (rows === 0 && orEmpty) yield tableOfColumns(columns, [], 0, settings.values);
  } finally {
    await input.close();
  }
}

/** How a file is read. It can be given back as options, with any of it changed. */
export interface CsvGuesses {
  readonly encoding: string;
  readonly delimiter: string;
  readonly quote: string | null;
  readonly skipRows: number;
  readonly header: boolean;
  /** Undefined if no value shows it. */
  readonly decimal: "." | "," | undefined;
  /** Undefined if no value shows it. */
  readonly dateOrder: "dmy" | "mdy" | undefined;
  readonly nulls: readonly string[];
  readonly typedNulls: readonly string[];
  readonly quotedNulls: boolean;
  readonly skipEmptyRows: boolean;
  readonly schema: Schema;
}

export async function inspectCsvFile(source: Source, options?: CsvStreamOptions): Promise<CsvGuesses> {
  const settings = checkCsvOptions("inspectCsv", options, ["sampleBytes"]);
  const survey = new Survey(settings);
  const input = await TextInput.open(source, settings);
  try {
    const dialect = await surveyInput(input, settings, survey, settings.options.sampleBytes ?? Infinity);
    const { grid, spellings, skipRows, header } = dialect;
    return {
      encoding: input.encoding,
      delimiter: String.fromCharCode(grid.delimiter),
      quote: grid.quote === NONE ? null : String.fromCharCode(grid.quote),
      skipRows,
      header,
      decimal: survey.decimal,
      dateOrder: survey.dateOrder,
      nulls: [...spellings.nulls],
      typedNulls: [...spellings.typedNulls],
      quotedNulls: spellings.quotedNulls,
      skipEmptyRows: grid.skipEmpty,
      schema: tableOfColumns(survey.plan(dialect), [], 0, settings.values).schema,
    };
  } finally {
    await input.close();
  }
}
