import { tableFromArrays, tableFromIPC } from "apache-arrow";
import { DataFrame, int32, scanSource, utf8, writeArrow } from "arrowframe";
import { expect, test } from "vitest";

const schema = { id: int32(), name: utf8() };
const of = (...batches) => scanSource({ schema, batches: () => batches });

test("a batch may be columns, rows, a frame or another library's table", async () => {
  const frame = await of(
    { name: ["a"], id: [1] },
    [{ id: 2 }],
    DataFrame.from({ name: ["c"], id: Int32Array.of(3) }),
    tableFromArrays({ id: Int32Array.of(4), name: ["d"] }),
  ).collect();
  expect(frame.toColumns()).toEqual({ id: [1, 2, 3, 4], name: ["a", null, "c", "d"] });
  expect(frame.schema.fields.map(({ type }) => type)).toEqual([int32(), utf8()]);
});

test("a source may change the list of columns that it is given", async () => {
  const batches = ({ columns }) => {
    columns.push("name");
    return [{ id: [1], name: ["a"] }];
  };
  expect((await scanSource({ schema, batches }).drop("name").collect()).toColumns()).toEqual({ id: [1] });
});

test("a source is told what is needed, and is ended when the query has enough", async () => {
  const seen = [];
  const source = {
    schema,
    async *batches({ columns, limit }) {
      seen.push(columns, limit);
      try {
        for (let id = 0; ; id++) yield { id: [id] };
      } finally {
        seen.push("closed");
      }
    },
  };
  expect((await scanSource(source).select("id").head(2).collect()).toColumns()).toEqual({ id: [0, 1] });
  expect(seen).toEqual([["id"], 2, "closed"]);
});

test("a source may fill the same array again", async () => {
  function* batches() {
    const id = new Int32Array(1);
    for (id[0] = 1; id[0] < 4; id[0]++) yield { id };
  }
  const frame = await scanSource({ schema: { id: int32() }, batches }).collect();
  expect(frame.toColumns()).toEqual({ id: [1, 2, 3] });
});

test("a source with no batches still writes its schema", async () => {
  const pieces = [];
  await writeArrow(new WritableStream({ write: (piece) => void pieces.push(piece) }), of());
  expect(tableFromIPC(Buffer.concat(pieces)).schema.fields.map(String)).toEqual(["id: Int32", "name: Utf8"]);
});

test.each([
  [{ id: ["x"], name: ["b"] }, /row 1 does not fit.*"id"/],
  [{ id: [2] }, /row 1 does not fit.*no column "name"/],
  [{ id: [2], name: ["b"], age: [3] }, /column "age" as well/],
  [DataFrame.from({ id: [2.5], name: ["b"] }), /"id" is float64, and the schema has int32/],
])("a batch that does not fit is refused: %#", async (batch, message) => {
  await expect(of({ id: [1], name: ["a"] }, batch).collect()).rejects.toThrow(message);
});

test("what is no source is refused at once", () => {
  expect(() => scanSource({ schema })).toThrow(/schema and a batches\(\) method/);
});
