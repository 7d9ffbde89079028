import { concat, count, DataFrame, fromArrow, int32, list, lit, struct, toArrow, typeName } from "arrowframe";
import { describe, expect, test } from "vitest";
import { comparable } from "../support/arbitraries.ts";
import { EVERY_TYPE, inChunks } from "./columns.ts";

const N = null;
/** Which of its type's three values each row has. */
const PATTERN = [1, N, 0, 2, 1, N];
const KEYS = { id: [0, 1, 2, 3, 4, 5], group: [0, 1, 0, 1, 0, 0] };
const ids = (...id: number[]) => DataFrame.from({ id }, { schema: { id: int32() } });

/** What each verb does, and which value each row of column x then has. */
const CARRIED = {
  select: [(frame) => frame.select("x"), PATTERN],
  rename: [(frame) => frame.rename({ x: "y" }).rename({ y: "x" }), PATTERN],
  withColumns: [(frame) => frame.withColumns((c) => ({ x: c.x, y: 1 })), PATTERN],
  withRowIndex: [(frame) => frame.withRowIndex(), PATTERN],
  filter: [(frame) => frame.filter((c) => c.group.eq(0)), [1, 0, 1, N]],
  dropNulls: [(frame) => frame.dropNulls(), [1, 0, 2, 1]],
  slice: [(frame) => frame.slice(1, -1), [N, 0, 2, 1]],
  reverse: [(frame) => frame.reverse(), [N, 1, 2, 0, N, 1]],
  sort: [(frame) => frame.sort("x"), [0, 1, 1, 2, N, N]],
  topK: [(frame) => frame.topK(3, "x"), [2, 1, 1]],
  sample: [(frame) => frame.sample({ fraction: 1, shuffle: true, seed: 1 }).sort("id"), PATTERN],
  distinct: [(frame) => frame.distinct("x", { keep: "last" }), [0, 2, 1, N]],
  agg: [(frame) => frame.groupBy("x").agg({ rows: count() }), [1, N, 0, 2]],
  valueCounts: [(frame) => frame.valueCounts("x"), [1, N, 0, 2]],
  groupHead: [(frame) => frame.groupBy("group").head(1), [1, N]],
  groupTail: [(frame) => frame.groupBy("group").tail(2), [N, 2, 1, N]],
  join: [(frame) => ids(3, 9, 0).join(frame, { on: "id", how: "left" }), [2, N, 1]],
  fullJoin: [(frame) => frame.join(ids(9), { on: "id", how: "full" }), [...PATTERN, N]],
  joinAsof: [(frame) => ids(-1, 3, 2).joinAsof(frame, { on: "id" }), [N, 2, 0]],
  concat: [(frame) => concat([ids(7), frame, frame.head(1)]), [N, ...PATTERN, 1]],
  fillForward: [(frame) => frame.fillNull({ strategy: "forward" }), [1, 1, 0, 2, 1, 1]],
  fillBackward: [(frame) => frame.fillNull({ strategy: "backward" }), [1, 0, 0, 2, 1, N]],
  fillValue: [(frame, value) => frame.fillNull({ x: value }), [1, 2, 0, 2, 1, 2]],
  unpivotIndex: [(frame) => frame.head(2).unpivot({ index: "x" }), [1, N, 1, N]],
  unpivotValues: [(frame) => frame.rename({ x: "y" }).unpivot({ on: "y", valueName: "x" }), PATTERN],
  explodeBeside: [
    (frame) =>
      frame
        .head(2)
        .withColumns({ pair: lit([1, 2]) })
        .explode("pair"),
    [1, 1, N, N],
  ],
};

const CARRIED_EAGERLY = {
  take: [(frame) => frame.take([3, 3, -1, 2]), [2, 2, N, 0]],
  filterRows: [(frame) => frame.filterRows(({ id }) => id > 2), [2, 1, N]],
  groups: [(frame) => [...frame.groupBy("group")][1][1], [N, 2]],
  pivotValues: [
    (frame) => frame.pivot({ on: "group", index: "id", values: "x" }).rename({ 0: "x" }),
    [1, N, 0, N, 1, N],
  ],
  pivotIndex: [(frame) => frame.pivot({ on: "group", index: "x", aggregate: "sum" }), [1, N, 0, 2]],
};

describe.each(EVERY_TYPE.map(([type, values]) => [typeName(type), type, values]))("%s", (_name, type, values) => {
  const pick = (pattern) => pattern.map((index) => (index === null ? null : values[index]));
  const frame = inChunks({ ...KEYS, x: pick(PATTERN) }, [1, 3, 2], { id: int32(), group: int32(), x: type })
    .withMetadata({ unit: "m" }, { column: "x" })
    .withMetadata({ source: "test" });
  const expectColumn = (result, pattern, verb) => {
    expect(comparable(result.cols.x.toArray()), verb).toEqual(comparable(pick(pattern)));
    expect(result.cols.x.type, verb).toEqual(frame.cols.x.type);
  };

  test("goes through every verb with its values, type and metadata", () => {
    // All its rows are equal, so these verbs give other rows.
    const skipped = type.kind === "null" ? ["dropNulls", "distinct", "agg", "valueCounts", "pivotIndex"] : [];
    for (const [verb, [run, pattern]] of Object.entries({ ...CARRIED, ...CARRIED_EAGERLY })) {
      if (skipped.includes(verb)) continue;
      const result = run(frame, values[2]);
      expectColumn(result, pattern, verb);
      expect(result.cols.x.metadata.get("unit"), verb).toBe("m");
      if (!["join", "joinAsof", "concat"].includes(verb)) expect(result.metadata.get("source"), verb).toBe("test");
      expect(fromArrow(toArrow(result), { validate: "full" }).equals(result), verb).toBe(true);
    }
  });

  test("gives the same names and types from a frame of no rows", () => {
    const shape = ({ schema }) => schema.fields.map((field) => [field.name, field.type]);
    for (const [verb, [run]] of Object.entries(CARRIED))
      expect(shape(run(frame.head(0), values[2])), verb).toEqual(shape(run(frame, values[2])));
  });

  test("comes out of a list and a struct", () => {
    const data = { items: [pick([1, N]), null, pick([0])], record: [{ x: values[2] }, null, { x: values[0] }] };
    const nested = DataFrame.from(data, { schema: { items: list(type), record: struct({ x: type }) } });
    expectColumn(nested.rename({ items: "x" }).explode("x"), [1, N, 0]);
    expectColumn(nested.rename({ items: "x" }).explode("x", { keepEmpty: true }), [1, N, N, 0]);
    expectColumn(nested.unnest("record"), [2, N, 0]);
  });

  test("is compared by equals, and described", () => {
    const other = (pattern) => DataFrame.from({ x: pick(pattern) }, { schema: { x: type } });
    expect(frame.select("x").equals(other(PATTERN))).toBe(true);
    expect(frame.cols.x.equals(other([1, N, 0, 2, 0, N]).cols.x)).toBe(type.kind === "null");
    expect(frame.cols.x.equals(other([1, N, 0, 2, 1, 0]).cols.x)).toBe(type.kind === "null");
    expect(frame.describe().cols.x.slice(0, 2).toArray().map(Number)).toEqual(type.kind === "null" ? [0, 6] : [4, 2]);
  });

  test("gives topK the rows that a sort does", () => {
    const many = frame.sample(400, { withReplacement: true, shuffle: true, seed: 2 }).withRowIndex();
    for (const nulls of ["first", "last"])
      for (const reverse of [false, true]) {
        const sorted = many.sort("x", { descending: reverse, nulls }).head(7);
        expect(many.bottomK(7, "x", { reverse, nulls }).cols.index.toArray()).toEqual(sorted.cols.index.toArray());
      }
  });
});
