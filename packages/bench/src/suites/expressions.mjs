// One computed column each. Its values are weighted by position, since the result has no key.

const question = (title, ours, sql, polars) => ({
  title,
  tables: ["groups"],
  sortedBy: "value",
  arrowframe: ({ groups, af }) => groups.select((c) => ({ value: ours(c, af) })),
  duckdb: `SELECT ${sql} AS value FROM groups`,
  polars: ({ groups, pl }) => groups.lazy().select(polars(pl.col, pl).alias("value")),
});

export const expressions = {
  variants: () => [{ keys: "string", nulls: 5 }],
  questions: {
    "e-arithmetic": question(
      "v3 * 2 + v1",
      (c) => c.v3.mul(2).add(c.v1),
      "v3 * 2 + v1",
      (col) => col("v3").mul(2).add(col("v1")),
    ),
    "e-round": question(
      "round",
      (c) => c.v3.round(),
      "round(v3)",
      (col) => col("v3").round(0, "halfawayfromzero"),
    ),
    "e-log": question(
      "logarithm",
      (c) => c.v2.log(),
      "ln(v2)",
      (col, pl) => col("v2").cast(pl.Float64).log(),
    ),
    "e-fill": question(
      "fillNull",
      (c) => c.v3.fillNull(7),
      "coalesce(v3, 7)",
      (col) => col("v3").fillNull(7),
    ),
    "e-when": question(
      "when, then, otherwise",
      (c, af) => af.when(c.v3.gt(50)).then(c.v3).otherwise(0),
      "CASE WHEN v3 > 50 THEN v3 ELSE 0 END",
      (col, pl) => pl.when(col("v3").gt(50)).then(col("v3")).otherwise(pl.lit(0)),
    ),
    "e-parse": question(
      "a slice of text as an integer",
      (c, af) => c.id3.str.slice(2).cast(af.int32()),
      "substr(id3, 3)::INTEGER",
      (col, pl) => col("id3").str.slice(2, 10).cast(pl.Int32),
    ),
    "e-contains": question(
      "text contains",
      (c, af) => c.id3.str.contains("123").cast(af.int32()),
      "contains(id3, '123')::INTEGER",
      (col, pl) => col("id3").str.contains("123", true).cast(pl.Int32),
    ),
    "e-replace": question(
      "replace in text",
      (c) => c.id3.str.replace("id0", "id1"),
      "replace(id3, 'id0', 'id1')",
      (col) => col("id3").str.replace("id0", "id1", true),
    ),
    "e-diff": question(
      "diff",
      (c) => c.v2.diff().abs(),
      "abs(v2 - lag(v2) OVER ())",
      (col) => col("v2").sub(col("v2").shift(1)).abs(),
    ),
    "e-rolling": question(
      "mean of 10 rows",
      (c) => c.v3.rollingMean(10, { minSamples: 1 }),
      "avg(v3) OVER (ROWS 9 PRECEDING)",
      (col) => col("v3").rollingMean({ windowSize: 10, minPeriods: 1 }),
    ),
    "e-running": question(
      "running sum",
      (c) => c.v3.cumSum(),
      "sum(v3) OVER (ROWS UNBOUNDED PRECEDING)",
      (col) => col("v3").fillNull(0).cumSum(),
    ),
    "e-share": question(
      "share of the total",
      (c) => c.v3.div(c.v3.sum()),
      "v3 / (SELECT sum(v3) FROM groups)",
      (col) => col("v3").div(col("v3").sum()),
    ),
  },
};
