import { readdirSync } from "node:fs";
import * as af from "arrowframe";
import { describe, expect, test } from "vitest";
import { temporaryFolder } from "../support/folders.ts";
import { PYTHON, python } from "../support/python.ts";

const path = temporaryFolder();
const CITIES = ["a/b", "São Paulo", "100%", "..", "a+b c", "k=v", "", "007", null];
const ROWS = Array.from({ length: 54 }, (_, x) => ({
  x,
  note: x % 5 ? `note ${x % 4}` : null,
  _year: x % 3 ? 2023 + (x % 2) : null,
  city: CITIES[Math.floor(x / 6)],
}));

describe.skipIf(!PYTHON)("partitioned folders", () => {
  test("pyarrow.dataset reads ours, appended files and dictionaries included", async () => {
    const options = { partitionBy: ["_year", "city"], compression: "zstd", dictionaryEncode: true, ifExists: "append" };
    await af.writeArrow(path("ours"), ROWS.slice(0, 27), options);
    await af.writeArrow(path("ours"), af.DataFrame.from(ROWS.slice(27)).lazy(), options);
    const seen = python(
      `import json, sys, pyarrow.dataset as ds
table = ds.dataset(sys.argv[1], format="arrow", partitioning="hive").to_table()
table.validate(full=True)
print(json.dumps(sorted(table.to_pylist(), key=lambda row: row["x"])))`,
      path("ours"),
    );
    expect(JSON.parse(seen)).toEqual(ROWS);
  });

  test("we read those of pyarrow.dataset, with several files to a folder", async () => {
    python(
      `import json, sys, pyarrow as pa, pyarrow.dataset as ds
ds.write_dataset(pa.Table.from_pylist(json.loads(sys.argv[2])), sys.argv[1], format="arrow",
  partitioning=["_year", "city"], partitioning_flavor="hive", max_rows_per_file=1, max_rows_per_group=1)`,
      path("theirs"),
      JSON.stringify(ROWS),
    );
    const scan = af.scanArrow(path("theirs")).sort("x");
    expect((await scan.collect()).toRows()).toEqual(ROWS);
    const some = await scan.filter((c) => c._year.eq(2024).and(c.city.eq("a/b"))).collect();
    expect(some.toRows()).toEqual(ROWS.filter(({ _year, city }) => _year === 2024 && city === "a/b"));
  });

  test("-0 and 0 get the folders that pyarrow gives them, and both read back", async () => {
    const columns = { x: [0, 1, 2, 3], k: [-0, 0, -0, 0] };
    await af.writeArrow(path("our-zeros"), columns, { partitionBy: "k" });
    python(
      `import sys, pyarrow as pa, pyarrow.dataset as ds
ds.write_dataset(pa.table({"x": [0, 1, 2, 3], "k": [-0.0, 0.0, -0.0, 0.0]}), sys.argv[1], format="arrow",
  partitioning=["k"], partitioning_flavor="hive")`,
      path("their-zeros"),
    );
    expect(readdirSync(path("our-zeros"))).toEqual(readdirSync(path("their-zeros")));
    const zeros = af.scanArrow(path("our-zeros")).filter((c) => c.k.eq(0));
    expect((await zeros.sort("x").collect()).toColumns()).toEqual(columns);
  });

  test("Polars reads ours", async () => {
    const rows = ROWS.filter(({ city }) => city !== "");
    await af.writeArrow(path("for-polars"), rows, { partitionBy: "city" });
    const seen = python(
      `import json, sys, polars as pl
print(json.dumps(pl.scan_ipc(sys.argv[1], hive_partitioning=True).sort("x").collect().to_dicts()))`,
      path("for-polars"),
    );
    expect(JSON.parse(seen)).toEqual(rows);
  });
});
