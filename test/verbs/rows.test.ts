import {
  DataFrame,
  Decimal,
  decimal,
  dictionary,
  float32,
  int8,
  int32,
  lit,
  Temporal,
  timestamp,
  utf8,
} from "arrowframe";
import { describe, expect, test } from "vitest";
import { comparable } from "../support/arbitraries.ts";
import { failure } from "../support/errors.ts";
import { typesOf } from "./columns.ts";

const numbered = (length: number) => DataFrame.from({ i: Int32Array.from({ length }, (_, i) => i) });
const positions = (frame) => frame.cols.i.toArray();
const ten = numbered(10);

describe("rows by position", () => {
  test("head, tail, slice and take count as arrays do", () => {
    expect([ten.head(2), ten.tail(2), ten.tail(0), ten.slice(-3, -1), ten.slice(8, 99)].map(positions)).toEqual([
      [0, 1],
      [8, 9],
      [],
      [7, 8],
      [8, 9],
    ]);
    expect(positions(ten.take([3, -1, 3]))).toEqual([3, 9, 3]);
    expect(positions(ten.take(DataFrame.from({ at: [2n, 0n] }).cols.at))).toEqual([2, 0]);
  });

  test.each([[[10]], [[-11]], [[0.5]], [[null]], [[2 ** 32]], [3]])("take refuses %j", (given) => {
    expect(() => ten.take(given)).toThrow(failure("INVALID_ARGUMENT"));
  });

  test("verbs find the right rows in a frame of several parts", () => {
    const length = 200_001;
    const frame = numbered(length).withColumns((c) => ({ key: c.i.mod(70_000), same: 1 }));
    expect(
      frame
        .reverse()
        .cols.i.toTypedArray()
        .every((i, row) => i === length - 1 - row),
    ).toBe(true);
    expect(frame.groupBy("key").tail(2).equals(frame.tail(140_000))).toBe(true);
    expect(positions(frame.topK(4, "key"))).toEqual([69_999, 139_999, 69_998, 139_998]);
    expect(positions(frame.topK(3, "same"))).toEqual([0, 1, 2]);
    expect(frame.topK(80_000, "i").equals(frame.reverse().head(80_000))).toBe(true);
    expect(positions(frame.filterRows(({ key }) => key === 5))).toEqual([5, 70_005, 140_005]);
    expect(frame.concat(ten).cols.key.nullCount + ten.concat(frame.drop("i")).cols.i.nullCount).toBe(10 + length);
  });

  test("topK and the head of groups take none, or all that there are", () => {
    expect([ten.topK(0, "i").numRows, ten.bottomK(99, "i").numRows, ten.groupBy("i").head(0).numRows]).toEqual([
      0, 10, 0,
    ]);
  });
});

describe("sample", () => {
  test("gives distinct rows in order, the same for the same seed", () => {
    const draw = (seed?) => positions(numbered(1000).sample(50, { seed }));
    expect(draw(1)).toEqual([...new Set(draw(1))].sort((a, b) => a - b));
    expect(draw(1)).toHaveLength(50);
    expect(draw(1)).not.toEqual(draw(2));
    expect(draw(1)).not.toEqual(draw(2 ** 32 + 1));
    expect(draw()).not.toEqual(draw());
  });

  test("takes a number or a fraction", () => {
    const sizes = [{ n: 3 }, { n: 99 }, { fraction: 0.25 }, { fraction: 2.5, withReplacement: true }];
    expect(sizes.map((size) => ten.sample(size).numRows)).toEqual([3, 10, 3, 25]);
    expect(ten.head(0).sample(5, { withReplacement: true }).numRows).toBe(0);
  });

  test.each([false, true])("favours no row in any place, with replacement %s", (withReplacement) => {
    const counts = new Array(30).fill(0);
    for (let seed = 0; seed < 2000; seed++)
      for (const [place, i] of positions(ten.sample(3, { seed, withReplacement, shuffle: true })).entries())
        counts[10 * place + i]++;
    // The 99.9th percentile of chi-squared with 27 degrees of freedom.
    expect(counts.reduce((sum, count) => sum + (count - 200) ** 2 / 200, 0)).toBeLessThan(55.5);
  });

  test("refuses a size that makes no sense, or could not be held", () => {
    for (const size of [undefined, 0.5, -1, { fraction: 2 }, { n: 1, fraction: 1 }, { n: 1, seed: "a" }, { size: 1 }])
      expect(() => ten.sample(size)).toThrow(failure("INVALID_ARGUMENT"));
    expect(() => ten.sample(1e12, { withReplacement: true })).toThrow(failure("LIMIT_EXCEEDED", "1000000000000 rows"));
  });
});

describe("closures over rows", () => {
  test("filterRows and mapRows get each row and its position", () => {
    expect(positions(ten.reverse().filterRows(({ i }, row) => i % 2 === 0 && row < 4))).toEqual([8, 6]);
    const mapped = ten.tail(2).mapRows(({ i }, row) => ({ text: `#${i}`, row }), { schema: { row: int8() } });
    expect([mapped.toColumns(), typesOf(mapped)]).toEqual([{ text: ["#8", "#9"], row: [0, 1] }, ["utf8", "int8"]]);
  });

  test("a closure that is async, or gives no object, is refused", () => {
    expect(() => ten.filterRows(async () => false)).toThrow(failure("INVALID_ARGUMENT", "async"));
    expect(() => ten.mapRows(({ i }) => i)).toThrow(failure("INVALID_ARGUMENT", "Row 0"));
  });
});

describe("groups", () => {
  const frame = DataFrame.from({ key: ["b", null, "b", "a"], i: [0, 1, 2, 3] });

  test("are iterated in order of first appearance", () => {
    const listed = (groups) => Array.from(groups, ([key, rows]) => [key, positions(rows)]);
    expect(listed(frame.groupBy("key"))).toEqual([
      [{ key: "b" }, [0, 2]],
      [{ key: null }, [1]],
      [{ key: "a" }, [3]],
    ]);
    expect(listed(frame.groupBy((c) => ({ big: c.i.gt(0) })))).toEqual([
      [{ big: false }, [0]],
      [{ big: true }, [1, 2, 3]],
    ]);
    expect(listed(frame.head(0).groupBy("key"))).toEqual([]);
  });

  test("are counted", () => {
    expect(frame.groupBy("key").count().toColumns()).toEqual({ key: ["b", null, "a"], count: [2, 1, 1] });
  });
});

describe("nulls", () => {
  const gaps = DataFrame.from(
    {
      small: [1, null],
      ratio: [null, NaN],
      price: ["0.29", null],
      label: [null, "x"],
      ok: [null, true],
      at: [null, null],
    },
    {
      schema: {
        small: int8(),
        ratio: float32(),
        price: decimal(5, 2),
        label: dictionary(utf8()),
        at: timestamp("second"),
      },
    },
  );

  test("one value fills the columns that it suits, and they keep their types", () => {
    const filled = gaps.fillNull(0);
    expect(filled.toColumns()).toEqual({
      ...gaps.toColumns(),
      small: [1, 0],
      ratio: [0, NaN],
      price: [new Decimal("0.29"), new Decimal(0)],
    });
    expect(typesOf(filled)).toEqual(typesOf(gaps));
    expect(gaps.fillNull("7").toColumns()).toEqual({ ...gaps.toColumns(), label: ["7", "x"] });
  });

  test("a value that a column cannot hold widens it", () => {
    const filled = gaps
      .fillNull({ small: 1000, price: 0.125, at: "2024-01-01T00:00:00.5" })
      .select("small", "price", "at");
    expect(comparable(Object.values(filled.row(1)))).toEqual(
      comparable([1000, new Decimal("0.125"), Temporal.PlainDateTime.from("2024-01-01T00:00:00.5")]),
    );
    expect(gaps.fillNull(0.5).cols.small.toArray()).toEqual([1, 0.5]);
    expect(() => gaps.fillNull({ at: 0 })).toThrow(failure("TYPE_MISMATCH", '"at"'));
  });

  test("a column that cannot hold nulls is left as it is", () => {
    const indexed = gaps.withRowIndex();
    for (const fill of [0.5, { index: 0 }])
      expect(indexed.fillNull(fill).schema.fields[0]).toEqual(indexed.schema.fields[0]);
  });

  test("an aggregate fills with its group's value", () => {
    const frame = DataFrame.from({ key: [1, 1, 1, 2], i: [1, 2, null, null] }, { schema: { i: int32() } });
    expect(positions(frame.fillNull((c) => ({ i: c.i.mean().over("key") })))).toEqual([1, 2, 1.5, null]);
  });

  test("a column called strategy can be filled", () => {
    const frame = DataFrame.from({ strategy: ["a", null] });
    const fills = ["b", "forward", lit("forward")].map((strategy) => frame.fillNull({ strategy }).row(1).strategy);
    expect(fills).toEqual(["b", "a", "forward"]);
  });

  test("dropNulls takes a frame of any width", () => {
    const wide = DataFrame.from(
      Object.fromEntries(Array.from({ length: 600 }, (_, i) => [`c${i}`, [i === 599 ? null : 0, 1]])),
    );
    expect([wide.dropNulls().cols.c0.toArray(), wide.dropNulls([]).numRows]).toEqual([[1], 2]);
  });
});
