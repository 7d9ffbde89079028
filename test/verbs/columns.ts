import * as af from "arrowframe";
import { Char, DataFrame, Decimal, Temporal, UUID } from "arrowframe";

const bytes = (...values: number[]) => Uint8Array.from(values);
const lists = [[1, null], [], [3]];
const texts = ["", "a string too long to be inline", "é"];
const binaries = [bytes(), bytes(0, 255), bytes(1)];
const dates = ["0021-01-01", "1969-12-31", "2024-02-29"].map((text) => Temporal.PlainDate.from(text));
const decimals = ["-1.5", "0.29", "100"].map((text) => new Decimal(text));
const each = (types, values) => types.map((type) => [type, values]);

/** Every type, each with three distinct values in rising order. */
export const EVERY_TYPE = [
  [af.nullType(), [null, null, null]],
  ...each([af.int8(), af.int16(), af.int32(), af.int64()], [-128, 0, 127]),
  ...each([af.uint8(), af.uint16(), af.uint32(), af.uint64()], [0, 1, 255]),
  ...each([af.float16(), af.float32(), af.float64()], [-0.5, Infinity, NaN]),
  ...each([af.decimal(9, 2, 32), af.decimal(18, 2, 64), af.decimal(38, 2), af.decimal(76, 2)], decimals),
  ...each([af.date32(), af.date64()], dates),
  [af.time("second"), ["00:00", "12:00:01", "23:59"].map((text) => Temporal.PlainTime.from(text))],
  [af.timestamp("millisecond"), dates.map((date) => date.toPlainDateTime())],
  [af.timestamp("microsecond", "UTC"), dates.map((date) => date.toZonedDateTime("UTC"))],
  [af.duration("second"), [-1, 2, 30].map((seconds) => Temporal.Duration.from({ seconds }))],
  [af.interval(), [-1, 0, 1].map((months) => ({ months, days: 2, nanoseconds: -3n }))],
  ...each([af.utf8(), af.largeUtf8(), af.utf8View(), af.dictionary(af.utf8(), af.int8())], texts),
  ...each([af.runEndEncoded(af.utf8()), af.extension("example.unknown", af.utf8(), "v1")], texts),
  ...each([af.binary(), af.largeBinary(), af.binaryView()], binaries),
  [af.fixedSizeBinary(2), [bytes(0, 0), bytes(0, 1), bytes(1, 0)]],
  ...each(
    [af.list, af.largeList, af.listView, af.largeListView].map((list) => list(af.int32())),
    [lists[1], lists[0], lists[2]],
  ),
  [
    af.fixedSizeList(af.int8(), 2),
    [
      [1, 2],
      [1, null],
      [3, 4],
    ],
  ],
  [af.list(af.dictionary(af.utf8())), [["a"], ["a", "b"], ["c"]]],
  [
    af.struct({ id: af.int32(), tags: af.list(af.utf8()) }),
    [
      { id: 1, tags: ["x"] },
      { id: 2, tags: null },
      { id: null, tags: [] },
    ],
  ],
  [af.map(af.utf8(), af.int32()), [new Map(), new Map([["a", 1]]), new Map([["b", null]])]],
  ...each(
    ["dense", "sparse"].map((mode) => af.union({ number: af.float64(), text: af.utf8() }, mode)),
    [1, 2, "x"],
  ),
  [af.uuid(), [1, 2, 3].map((last) => new UUID(`00000000-0000-4000-8000-00000000000${last}`))],
  [af.char(), ["a", "z", "é"].map((text) => new Char(text))],
];

/** The rows of `data` in chunks of the given sizes, over and over. Each chunk has dictionaries of its own. */
export function inChunks(data, sizes, schema?) {
  const numRows = Object.values(data)[0].length;
  const frames = [];
  for (let start = 0, index = 0; start < numRows || index === 0; start += sizes[index++ % sizes.length]) {
    const end = start + sizes[index % sizes.length];
    const columns = Object.entries(data).map(([name, values]) => [name, values.slice(start, end)]);
    frames.push(DataFrame.from(Object.fromEntries(columns), { schema }));
  }
  return af.concat(frames);
}

export const typesOf = (frame) => frame.schema.fields.map(({ type }) => af.typeName(type));
