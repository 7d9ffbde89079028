/** An open Parquet file, from which some columns of a row group are read at a time. */
import { type Limits, parseTable, run, runSync } from "@arrowframe/ipc";
import { bytesInput, type Input, piecesOf } from "@arrowframe/runtime";
import {
  ArrowframeError,
  type DataType,
  type Field,
  freezeMetadata,
  hasType,
  quote,
  sameType,
} from "@arrowframe/types";
import {
  CHUNK_LIMIT,
  Column,
  concatBytes,
  emptyTable,
  loadColumns,
  type Table,
  type ValueOptions,
} from "@arrowframe/vector";
import { decode, decodeSchema, loadEngine, loadEngineSync } from "./engine.ts";
import {
  ARROW_SCHEMA,
  arrowSchemaEntry,
  CHUNK,
  ELEMENT,
  extentOf,
  FILE,
  footerBytes,
  GROUP,
  MAGIC,
  rowGroupAt,
  type StoredColumn,
  storedColumns,
  uncompressedSize,
} from "./footer.ts";
import {
  convertLeaves,
  elementToDecode,
  leafToDecode,
  leafToGive,
  leavesOf,
  mapLeaves,
  readIntervals,
} from "./leaves.ts";
import { readFooter, restated } from "./read-footer.ts";
import { Malformed, type Struct, WIRE } from "./thrift.ts";

/** Columns are decoded together up to about this size. WebAssembly's memory never shrinks, so it is kept small. */
const PACK_BYTES = 2 ** 22;

async function within<Result>(place: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw restated(error, place);
  }
}

/** The footer comes last, so a stream has to be held whole. */
async function seekable(input: Input): Promise<Input> {
  if (input.size !== undefined) return input;
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of piecesOf(input)) {
    pieces.push(piece);
    size += piece.length;
    if (size > CHUNK_LIMIT)
      throw new ArrowframeError(
        "LIMIT_EXCEEDED",
        `Parquet of over 2 GiB cannot be read from ${input.name}. Save it as a file.`,
      );
  }
  return bytesInput(concatBytes(pieces), input.name);
}

export class ParquetFile {
  /** No rows, and every column. */
  readonly empty: Table;
  /** The rows of each row group. */
  readonly groupRows: readonly number[];
  readonly size: number;
  /** The bytes of pages that have been read. */
  bytesRead = 0;
  readonly #input: Input;
  readonly #footer: Struct;
  readonly #stored: readonly StoredColumn[];
  /** As parquet-wasm gives them. */
  readonly #decoded: readonly Field[];
  readonly #limits: Limits;

  private constructor(input: Input, footer: Struct, limits: Limits, options: ValueOptions) {
    const elements = footer.structs(FILE.schema);
    const stored = storedColumns(elements);
    // A list or a map takes two of Parquet's levels.
    if (stored.some(({ depth }) => depth > 2 * limits.maxDepth + 1))
      throw new ArrowframeError(
        "LIMIT_EXCEEDED",
        `A column of ${input.name} is nested more than ${limits.maxDepth} deep. If that is meant, raise limits.maxDepth.`,
      );
    const schemaOnly = footerBytes(footer.with(FILE.schema, elements.map(elementToDecode)), []);
    const { fields, metadata } = parseTable(decodeSchema(concatBytes([MAGIC, schemaOnly])), { limits }).schema;
    if (
      fields.length !== stored.length ||
      fields.some(({ type }, index) => leavesOf(type).length !== stored[index].leaves.length)
    )
      throw new Malformed("its schema has a group of no fields");
    const withLeaves = (given: readonly Field[], replace: (type: DataType, element: Struct) => DataType): Field[] =>
      given.map((field, index) => {
        let leaf = 0;
        return { ...field, type: mapLeaves(field.type, (type) => replace(type, stored[index].leaves[leaf++])) };
      });
    const fromArrow = footer.structs(FILE.keyValues).some((entry) => entry.text(1) === ARROW_SCHEMA);
    this.#decoded = withLeaves(fields, (type, element) => leafToDecode(type, element, fromArrow));
    this.empty = emptyTable(
      withLeaves(this.#decoded, leafToGive),
      options,
      freezeMetadata([...(metadata ?? [])].filter(([key]) => key !== ARROW_SCHEMA)),
    );
    this.groupRows = footer.structs(FILE.rowGroups).map((group) => group.number(GROUP.numRows));
    this.size = input.size as number;
    this.#input = input;
    this.#footer = footer;
    this.#stored = stored;
    this.#limits = limits;
  }

  static async open(given: Input, limits: Limits, options: ValueOptions): Promise<ParquetFile> {
    const input = await seekable(given);
    try {
      const [footer] = await Promise.all([run(readFooter(input, limits), input), loadEngine()]);
      return new ParquetFile(input, footer, limits, options);
    } catch (error) {
      throw restated(error, input.name);
    }
  }

  /** For a regular file. */
  static openSync(input: Input, limits: Limits, options: ValueOptions): ParquetFile {
    if (!input.readSync) throw new ArrowframeError("IO", `Cannot scan ${input.name}: it is not a regular file.`);
    loadEngineSync();
    try {
      return new ParquetFile(input, runSync(readFooter(input, limits), input.readSync), limits, options);
    } catch (error) {
      throw restated(error, input.name);
    }
  }

  /** Refuses, before any is read, more than one frame may hold. */
  checkSize(groups: readonly number[], columns: readonly number[]): Promise<void> {
    return within(this.#input.name, async () => {
      const size = groups.reduce((sum, group) => sum + this.#weigh(group, columns), 0);
      const most = this.#limits.maxDecompressedBytes;
      if (size <= most) return;
      throw new ArrowframeError(
        "LIMIT_EXCEEDED",
        `${this.#input.name} decompresses to ${size} bytes, and limits.maxDecompressedBytes is ${most}. Choose fewer columns, or use streamParquet or scanParquet.`,
      );
    });
  }

  /** Some columns of a row group, or of its first `limit` rows. */
  read(group: number, columns: readonly number[], limit = Infinity): Promise<Table> {
    return within(`row group ${group} of ${this.#input.name}`, async () => {
      const numRows = Math.min(limit, this.groupRows[group]);
      const read = new Map<number, Column>();
      for (const pack of numRows > 0 ? this.#packs(group, columns) : []) {
        for (const [position, column] of (await this.#decode(group, pack, numRows)).entries())
          read.set(pack[position], column);
      }
      return this.empty.withColumns(
        columns.map((index) => read.get(index) ?? this.empty.columns[index]),
        numRows,
      );
    });
  }

  #chunks(group: number, columns: readonly number[]): Struct[] {
    const all = this.#footer.structs(FILE.rowGroups)[group].structs(GROUP.columns);
    return columns.flatMap((index) => {
      const { firstLeaf, leaves } = this.#stored[index];
      if (firstLeaf + leaves.length > all.length) throw new Malformed("a row group lacks some of the columns");
      return all.slice(firstLeaf, firstLeaf + leaves.length);
    });
  }

  #weigh(group: number, columns: readonly number[]): number {
    return this.#chunks(group, columns).reduce((sum, chunk) => sum + uncompressedSize(chunk), 0);
  }

  #packs(group: number, columns: readonly number[]): number[][] {
    const packs: number[][] = [];
    let size = Infinity;
    for (const index of columns.toSorted((a, b) => a - b)) {
      // Encoded pages can be far smaller than their values.
      const own = Math.max(this.#weigh(group, [index]), 4 * this.groupRows[group]);
      if (size + own > PACK_BYTES) [packs[packs.length], size] = [[], 0];
      packs[packs.length - 1].push(index);
      size += own;
    }
    return packs;
  }

  /** The pages of column chunks. Neighbours are fetched in one read. */
  async #pages(chunks: readonly Struct[]): Promise<Uint8Array[]> {
    const ranges: { start: number; length: number }[] = [];
    for (const chunk of chunks) {
      if (chunk.text(CHUNK.filePath) !== "") throw new Malformed("pages that lie in other files are not supported");
      const extent = extentOf(chunk);
      if (extent.start + extent.length > this.size) throw new Malformed("a column lies past the end of the file");
      const last = ranges.at(-1);
      if (last && last.start + last.length === extent.start) last.length += extent.length;
      else ranges.push(extent);
    }
    const pages: Uint8Array[] = [];
    for (const { start, length } of ranges) {
      pages.push(await this.#input.read(start, length));
      if (pages[pages.length - 1].length < length) throw new Malformed("it became shorter while it was read");
      this.bytesRead += length;
    }
    return pages;
  }

  /** Makes a file of just these columns of the row group, and has that decoded. */
  async #decode(group: number, pack: readonly number[], numRows: number): Promise<Column[]> {
    const chunks = this.#chunks(group, pack);
    const fields = pack.map((index) => this.#decoded[index]);
    const footer = this.#footer
      .without(FILE.columnOrders)
      .with(FILE.schema, [
        this.#footer.structs(FILE.schema)[0].with(ELEMENT.numChildren, pack.length, WIRE.i32),
        ...pack.flatMap((index) => this.#stored[index].elements.map(elementToDecode)),
      ])
      .with(FILE.keyValues, [arrowSchemaEntry(fields)]);
    const ending = footerBytes(footer, [rowGroupAt(MAGIC.length, chunks, this.groupRows[group])]);
    const file = concatBytes([MAGIC, ...(await this.#pages(chunks)), ending]);
    const limit = numRows < this.groupRows[group] ? numRows : undefined;
    const table = parseTable(decode(file, limit), { limits: this.#limits });
    if (table.numRows !== numRows)
      throw new Malformed(`column ${quote(fields[0].name)} has ${table.numRows} rows where ${numRows} are promised`);
    return loadColumns(table.columns).map((decoded, position) => {
      const { field, options } = this.empty.columns[pack[position]];
      const { type } = fields[position];
      if (!sameType(table.columns[position].type, type))
        throw new Malformed(`column ${quote(field.name)} does not have the type that the schema gives it`);
      const converts = hasType(field.type, ({ kind }) => kind === "interval");
      return Column.of(
        field,
        converts ? decoded.map((chunk) => convertLeaves(chunk, type, field.type, readIntervals)) : decoded,
        options,
      );
    });
  }
}
