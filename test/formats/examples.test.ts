import { readFileSync } from "node:fs";
import { tableFromIPC } from "@uwdata/flechette";
import { expect, test } from "vitest";
import { dataset } from "../support/datasets.ts";
import { duckdb, sqlText } from "../support/duckdb.ts";
import { runExample } from "../support/examples.ts";
import { temporaryFolder } from "../support/folders.ts";

const path = temporaryFolder();

test("parquet.mjs saves the airports that DuckDB finds busiest", async () => {
  expect(runExample("parquet", path())).toContain("meanDelay");
  const database = await duckdb();
  const flights = sqlText(dataset("flights-3m.parquet"));
  expect(await database.rows(`FROM ${sqlText(path("busiest-airports.parquet"))}`)).toEqual(
    await database.rows(
      `SELECT origin, count(*), round(avg(delay), 1) FROM ${flights} GROUP BY 1 ORDER BY 2 DESC LIMIT 5`,
    ),
  );
});

test("sql.mjs counts the late flights, in SQL and by verbs", () => {
  const delays = tableFromIPC(readFileSync(dataset("flights-200k.arrow")))
    .getChild("delay")
    .toArray();
  const printed = runExample("libraries/sql", path());
  expect(printed.replaceAll(",", "").split(String(delays.filter((delay) => delay > 15).length))).toHaveLength(3);
  expect(printed).toContain('FROM "flights"');
});

test("tables.mjs passes a table through all three libraries", () => {
  expect(runExample("libraries/tables", path())).toContain("city,celsius,fahrenheit\nPune,25,77\nLima,20,68\n");
});

test("csv.mjs writes a spreadsheet's export as plain CSV", () => {
  expect(runExample("csv", path())).toContain(
    "Tag,Filiale,PLZ,Betrag\n2024-01-31,Görlitz,02826,1234.50\n2024-02-01,Köln,50667,99.90\n2024-02-02,'=Köln,50667,\n",
  );
});

test("csv-to-arrow.mjs joins every day of four years", () => {
  expect(runExample("csv-to-arrow", path())).toContain(`Wrote ${4 * 365 + 1} rows`);
});

test("json.mjs finds the strongest earthquakes", () => {
  const expected = JSON.parse(readFileSync(dataset("earthquakes.json"), "utf8"))
    .features.map(({ properties: { place, mag }, geometry: { coordinates } }) => ({
      place,
      magnitude: mag,
      coordinates,
    }))
    .sort((a, b) => b.magnitude - a.magnitude);
  expect(
    runExample("json", path())
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toEqual(expected.slice(0, 3));
});
