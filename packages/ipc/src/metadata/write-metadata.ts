import {
  ArrowframeError,
  byteWidth,
  childFields,
  type DataType,
  type Field,
  type Metadata,
  quote,
  storedMetadata,
  TIME_UNITS,
} from "@arrowframe/types";
import { FlatBuilder, type Slot } from "./flat-builder.ts";
import {
  type BatchHeader,
  type Block,
  CODECS,
  HEADER,
  INTERVAL_UNITS,
  type StoredSchema,
  TYPE_NAMES,
  type TypeName,
  V5,
} from "./format.ts";
import { escapedBytes } from "./metadata-text.ts";

const encoder = new TextEncoder();

function text(builder: FlatBuilder, value: string): Slot {
  if (!value.isWellFormed())
    throw new ArrowframeError(
      "INVALID_VALUE",
      `The name or metadata ${quote(value)} has a lone surrogate, which UTF-8 cannot hold.`,
    );
  return builder.string(encoder.encode(value));
}

function entryText(builder: FlatBuilder, value: string): Slot {
  const bytes = escapedBytes(value);
  return bytes ? builder.string(bytes) : text(builder, value);
}

const ABSENT: Slot = ["pointer", 0];

const pairs = (builder: FlatBuilder, metadata: Metadata | undefined): Slot =>
  metadata
    ? builder.vector(
        "pointer",
        [...metadata].map(([key, value]) => builder.table([entryText(builder, key), entryText(builder, value)])),
      )
    : ABSENT;

function typeSlots(builder: FlatBuilder, type: DataType): [TypeName, Slot[]] {
  switch (type.kind) {
    case "null":
      return ["Null", []];
    case "bool":
      return ["Bool", []];
    case "int":
      return [
        "Int",
        [
          ["int32", type.bitWidth],
          ["byte", Number(type.signed)],
        ],
      ];
    case "float":
      return ["FloatingPoint", [["int16", Math.log2(type.bitWidth) - 4]]];
    case "decimal":
      return [
        "Decimal",
        [
          ["int32", type.precision],
          ["int32", type.scale],
          ["int32", type.bitWidth],
        ],
      ];
    case "date":
      return ["Date", [["int16", type.unit === "day" ? 0 : 1]]];
    case "time":
      return [
        "Time",
        [
          ["int16", TIME_UNITS.indexOf(type.unit)],
          ["int32", 8 * (byteWidth(type) as number)],
        ],
      ];
    case "timestamp":
      return [
        "Timestamp",
        [["int16", TIME_UNITS.indexOf(type.unit)], type.timeZone === null ? ABSENT : text(builder, type.timeZone)],
      ];
    case "duration":
      return ["Duration", [["int16", TIME_UNITS.indexOf(type.unit)]]];
    case "interval":
      return ["Interval", [["int16", INTERVAL_UNITS.indexOf(type.unit)]]];
    case "utf8":
      return [({ regular: "Utf8", large: "LargeUtf8", view: "Utf8View" } as const)[type.variant], []];
    case "binary":
      return [({ regular: "Binary", large: "LargeBinary", view: "BinaryView" } as const)[type.variant], []];
    case "fixedSizeBinary":
      return ["FixedSizeBinary", [["int32", type.byteWidth]]];
    case "list":
      return [type.large ? "LargeList" : "List", []];
    case "listView":
      return [type.large ? "LargeListView" : "ListView", []];
    case "fixedSizeList":
      return ["FixedSizeList", [["int32", type.listSize]]];
    case "struct":
      return ["Struct", []];
    case "map":
      return ["Map", [["byte", Number(type.keysSorted)]]];
    case "union":
      return ["Union", [["int16", type.mode === "dense" ? 1 : 0], builder.vector("int32", type.typeIds)]];
    case "runEndEncoded":
      return ["RunEndEncoded", []];
    case "dictionary":
      return typeSlots(builder, type.values);
  }
}

function schemaTable(builder: FlatBuilder, { fields, metadata, dictionaryIds }: StoredSchema): number {
  const fieldTable = (field: Field): number => {
    const { type } = field;
    const children = builder.vector(
      "pointer",
      childFields(type.kind === "dictionary" ? type.values : type).map(fieldTable),
    );
    const [name, slots] = typeSlots(builder, type);
    const encoding =
      type.kind === "dictionary"
        ? builder.table([
            ["int64", dictionaryIds.get(type) as bigint],
            ["pointer", builder.table(typeSlots(builder, type.index)[1])],
            ["byte", Number(type.ordered)],
          ])
        : 0;
    return builder.table([
      text(builder, field.name),
      ["byte", Number(field.nullable)],
      ["byte", TYPE_NAMES.indexOf(name) + 1],
      ["pointer", builder.table(slots)],
      ["pointer", encoding],
      children,
      pairs(builder, storedMetadata(field)),
    ]);
  };
  return builder.table([["int16", 0], builder.vector("pointer", fields.map(fieldTable)), pairs(builder, metadata)]);
}

function batchTable(builder: FlatBuilder, { length, nodes, buffers, codec, variadicCounts }: BatchHeader): number {
  return builder.table([
    ["int64", length],
    builder.vector(
      "int64",
      nodes.flatMap((node) => [node.length, node.nullCount]),
      2,
    ),
    builder.vector(
      "int64",
      buffers.flatMap((buffer) => [buffer.offset, buffer.length]),
      2,
    ),
    ["pointer", codec ? builder.table([["byte", CODECS.indexOf(codec)]]) : 0],
    variadicCounts.length > 0 ? builder.vector("int64", variadicCounts) : ABSENT,
  ]);
}

function finish(root: (builder: FlatBuilder) => readonly Slot[]): Uint8Array {
  const builder = new FlatBuilder();
  return builder.finish(builder.table(root(builder)));
}

const message = (kind: number, bodyLength: number, header: (builder: FlatBuilder) => number): Uint8Array =>
  finish((builder) => [
    ["int16", V5],
    ["byte", kind],
    ["pointer", header(builder)],
    ["int64", bodyLength],
  ]);

export const schemaMessage = (schema: StoredSchema): Uint8Array =>
  message(HEADER.schema, 0, (builder) => schemaTable(builder, schema));

/** A record batch, or with `dictionary` a dictionary batch. */
export function batchMessage(
  batch: BatchHeader,
  bodyLength: number,
  dictionary?: { readonly id: bigint; readonly isDelta: boolean },
): Uint8Array {
  if (!dictionary) return message(HEADER.recordBatch, bodyLength, (builder) => batchTable(builder, batch));
  return message(HEADER.dictionaryBatch, bodyLength, (builder) =>
    builder.table([
      ["int64", dictionary.id],
      ["pointer", batchTable(builder, batch)],
      ["byte", Number(dictionary.isDelta)],
    ]),
  );
}

export function footerBytes(
  schema: StoredSchema,
  dictionaries: readonly Block[],
  recordBatches: readonly Block[],
): Uint8Array {
  // A block's 32-bit metadata length is padded with zeros to a whole word.
  const blocks = (builder: FlatBuilder, list: readonly Block[]): Slot =>
    builder.vector(
      "int64",
      list.flatMap(({ offset, metadataLength, bodyLength }) => [offset, metadataLength, bodyLength]),
      3,
    );
  return finish((builder) => [
    ["int16", V5],
    ["pointer", schemaTable(builder, schema)],
    blocks(builder, dictionaries),
    blocks(builder, recordBatches),
  ]);
}
