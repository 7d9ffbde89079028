/** Random Arrow types, and values for them in the form that reading with `int64: "bigint"` gives back. */
import * as af from "arrowframe";
import fc from "fast-check";

const UNITS = ["second", "millisecond", "microsecond", "nanosecond"] as const;
const TICK = { second: 10n ** 9n, millisecond: 10n ** 6n, microsecond: 1000n, nanosecond: 1n };
const unit = fc.constantFrom(...UNITS);
const made = (...makers) => fc.constantFrom(...makers).map((make) => make());

const integerType = made(af.int8, af.int16, af.int32, af.int64, af.uint8, af.uint16, af.uint32, af.uint64);

const flatType = fc.oneof(
  integerType,
  made(af.bool, af.float16, af.float32, af.float64, af.date32, af.date64, af.uuid),
  made(af.utf8, af.largeUtf8, af.utf8View, af.binary, af.largeBinary, af.binaryView),
  fc.constantFrom(
    af.decimal(9, 2, 32),
    af.decimal(18, 0, 64),
    af.decimal(38, 10),
    af.decimal(76, 30),
    af.decimal(5, -2),
  ),
  unit.chain((name) =>
    fc.constantFrom(af.time(name), af.duration(name), af.timestamp(name), af.timestamp(name, "Asia/Kolkata")),
  ),
  fc.constantFrom(af.interval(), af.fixedSizeBinary(3), af.fixedSizeBinary(12)),
);

export function anyType(depth = 2) {
  if (depth === 0) return flatType;
  const child = anyType(depth - 1);
  const encodable = child.filter(({ kind }) => !["dictionary", "runEndEncoded", "union", "null"].includes(kind));
  return fc.oneof(
    { arbitrary: flatType, weight: 3 },
    made(af.nullType),
    fc
      .tuple(fc.constantFrom(af.list, af.largeList, af.listView, af.largeListView), child)
      .map(([make, item]) => make(item)),
    fc.tuple(child, fc.integer({ min: 1, max: 3 })).map(([item, size]) => af.fixedSizeList(item, size)),
    fc.tuple(child, child).map(([a, b]) => af.struct({ a, "é b": b })),
    fc.tuple(made(af.utf8, af.int32), child).map(([key, value]) => af.map(key, value)),
    fc
      .tuple(fc.constantFrom("dense", "sparse"), child)
      .map(([mode, item]) => af.union({ n: af.int16(), s: af.utf8(), l: af.list(item) }, mode)),
    fc
      .tuple(encodable, made(af.int16, af.uint16, af.int32, af.int64, af.uint32))
      .map(([values, index]) => af.dictionary(values, index)),
    fc.tuple(encodable, made(af.int16, af.int32, af.int64)).map(([values, ends]) => af.runEndEncoded(values, ends)),
  );
}

/** Whole ticks of a unit, as nanoseconds between two bounds. */
const nanoseconds = (name, min, max) =>
  fc.bigInt({ min: min / TICK[name], max: max / TICK[name] }).map((ticks) => ticks * TICK[name]);
const CENTURY = 100n * 365n * 86_400n * 10n ** 9n;
const zoned = (count, zone) => new af.Temporal.ZonedDateTime(count, zone);

function presentValue(type) {
  const items = (field, constraints = { maxLength: 3 }) => fc.array(anyValue(field.type), constraints);
  switch (type.kind) {
    case "null":
      return fc.constant(null);
    case "bool":
      return fc.boolean();
    case "int": {
      const count = 2n ** BigInt(type.bitWidth);
      const integers = fc.bigInt(
        type.signed ? { min: -count / 2n, max: count / 2n - 1n } : { min: 0n, max: count - 1n },
      );
      return type.bitWidth === 64 ? integers : integers.map(Number);
    }
    case "float":
      return type.bitWidth === 16
        ? fc.integer({ min: -2000, max: 2000 }).map((n) => n / 8)
        : type.bitWidth === 32
          ? fc.float()
          : fc.double();
    case "decimal": {
      const max = 10n ** BigInt(type.precision) - 1n;
      return fc.bigInt({ min: -max, max }).map((digits) => new af.Decimal(`${digits}e${-type.scale}`));
    }
    case "date":
      return nanoseconds("second", -19n * CENTURY, 50n * CENTURY).map((count) => zoned(count, "UTC").toPlainDate());
    case "time":
      return nanoseconds(type.unit, 0n, 86_400n * 10n ** 9n - 1n).map((count) => zoned(count, "UTC").toPlainTime());
    case "timestamp":
      return nanoseconds(type.unit, -2n * CENTURY, 2n * CENTURY).map((count) =>
        type.timeZone ? zoned(count, type.timeZone) : zoned(count, "UTC").toPlainDateTime(),
      );
    case "duration":
      return nanoseconds(type.unit, -CENTURY, CENTURY).map((count) => zoned(0n, "UTC").until(zoned(count, "UTC")));
    case "interval":
      return fc.record(
        {
          months: fc.integer(),
          days: fc.integer(),
          nanoseconds: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
        },
        { noNullPrototype: true },
      );
    case "utf8":
      return fc.oneof(fc.string({ maxLength: 30, size: "max" }), fc.string({ unit: "binary", maxLength: 8 }));
    case "binary":
      return fc.uint8Array({ maxLength: 20, size: "max" });
    case "fixedSizeBinary":
      return fc
        .uint8Array({ minLength: type.byteWidth, maxLength: type.byteWidth })
        .map((bytes) => (type.extension ? new af.UUID(bytes) : bytes));
    case "list":
    case "listView":
      return items(type.item);
    case "fixedSizeList":
      return items(type.item, { minLength: type.listSize, maxLength: type.listSize });
    case "struct":
      return fc.record(Object.fromEntries(type.fields.map((field) => [field.name, anyValue(field.type)])), {
        noNullPrototype: true,
      });
    case "map": {
      const [key, value] = type.entries.type.fields;
      return fc
        .array(fc.tuple(presentValue(key.type), anyValue(value.type)), { maxLength: 3 })
        .map((entries) => new Map(entries));
    }
    case "union":
      return fc.oneof(...type.fields.map((field) => presentValue(field.type)));
    case "dictionary":
      return presentValue(type.values);
    case "runEndEncoded":
      return presentValue(type.values.type);
  }
}

const anyValue = (type) => fc.option(presentValue(type), { freq: 5 });

/** A column's type and values. Some values repeat, so that dictionaries, runs and groups have work to do. */
export const columnOf = (types, length = fc.nat(20)) =>
  fc
    .tuple(types, length)
    .chain(([type, count]) =>
      fc
        .tuple(
          fc.array(anyValue(type), { minLength: 1, maxLength: 8 }),
          fc.array(fc.nat(), { minLength: count, maxLength: count }),
        )
        .map(([pool, picks]) => ({ type, values: picks.map((pick) => pool[pick % pool.length]) })),
    );

export const EXACT = { int64: "bigint" } as const;

/** A frame whose columns are each cut from a longer one and are in chunks that were built apart. */
export function chunkedFrame(
  columns: Record<string, { type: af.DataType; values: unknown[] }>,
  cuts: number[] = [],
  lead = 3,
) {
  const entries = Object.entries(columns);
  const length = entries[0][1].values.length;
  const edges = [0, ...cuts.map((cut) => cut % (length + 1)).sort((a, b) => a - b), length];
  const schema = Object.fromEntries(entries.map(([name, { type }]) => [name, type]));
  const parts = edges.slice(1).map((end, index) => {
    const padded = entries.map(([name, { values }]) => [
      name,
      [...Array(lead).fill(values.at(-1) ?? null), ...values.slice(edges[index], end)],
    ]);
    return af.DataFrame.from(Object.fromEntries(padded), { schema }).slice(index === 0 ? 0 : lead);
  });
  return af.fromArrow(af.toArrow(af.partitioner(parts)), EXACT).slice(lead);
}

/** A value as plain data that `toEqual` compares in full. Temporal values and decimals keep their state out of its sight. */
export function comparable(value) {
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  if (value instanceof Uint8Array) return { bytes: [...value] };
  if (value instanceof Map) return { entries: [...value].map(comparable) };
  if (Array.isArray(value)) return value.map(comparable);
  if (Symbol.toStringTag in value) return `${value[Symbol.toStringTag]} ${value}`;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, comparable(item)]));
}
