import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, POLICIES, useBrowser } from "../support/browser.ts";
import { dataset } from "../support/datasets.ts";
import { temporaryFolder } from "../support/folders.ts";
import { PYTHON, python } from "../support/python.ts";

const path = temporaryFolder();

const COMPRESS = `import sys, pyarrow as pa, pyarrow.compute as pc, pyarrow.feather as feather, pyarrow.parquet as parquet
table = feather.read_table(sys.argv[1])
table = table.append_column("hour", pc.floor(table["time"]).cast(pa.int32()))
feather.write_feather(table, sys.argv[2], compression="zstd")
feather.write_feather(pa.table({"<img src=x>": ["<script>a</script>", "b"]}), sys.argv[3], compression="lz4")
parquet.write_table(pa.table({"x": [1, 2]}), sys.argv[4])`;

const COMPARE = `import sys, json, pyarrow.compute as pc, pyarrow.feather as feather
late = feather.read_table(sys.argv[1]).filter(pc.field("delay") > 15.5)
expected = late.group_by("hour").aggregate([([], "count_all"), ("delay", "sum")]).sort_by("hour")
result = feather.read_table(sys.argv[2])
result.validate(full=True)
print(json.dumps([list(table.to_pydict().values()) for table in [result, expected]]))`;

describe.skipIf(!CHROMIUM || !PYTHON)("the explorer, built by Vite", () => {
  const open = useBrowser();
  beforeAll(() => {
    const cwd = fileURLToPath(new URL("../../examples", import.meta.url));
    const vite = ["node_modules/vite/bin/vite.js", "build", "explorer", "--outDir", path("site"), "--logLevel=error"];
    execFileSync(process.execPath, vite, { cwd, env: { ...process.env, NODE_ENV: "production" } });
    python(COMPRESS, dataset("flights-200k.arrow"), path("flights.arrow"), path("awkward.arrow"), path("two.parquet"));
  });

  test.each(POLICIES)("goes from a compressed file to a download under %s", async (policy) => {
    const { page, errors, refused } = await open(path("site"), policy);
    await page.setInputFiles("#file", path("flights.arrow"));
    await page.getByText("Summary: 200,000 rows × 4 columns").waitFor();
    await page.selectOption("[name=column]", "delay");
    await page.fill("[name=value]", "15.5");
    await page.selectOption("[name=key]", "hour");
    await page.selectOption("[name=aggregate]", "sum");
    await page.selectOption("[name=measure]", "delay");
    await page.selectOption("[name=y]", "sum delay");
    await page.locator("#plot").getByText("sum delay by hour").waitFor();
    expect(await page.locator("#plot .mark-rect path").count()).toBe(24);

    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    expect(download.suggestedFilename()).toBe("flights-result.arrow");
    const [result, expected] = JSON.parse(python(COMPARE, path("flights.arrow"), await download.path()));
    expect(result).toEqual(expected);
    expect([errors, await refused()]).toEqual([[], policy.includes("wasm") ? [] : ["wasm-eval"]]);
  });

  test("shows only the latest plot, if Vega comes after several were asked for", async () => {
    const { page } = await open(path("site"), POLICIES[1]);
    const held = [];
    await page.route(/assets/, (route) => held.push(route));
    await page.evaluate(() => {
      const plot = document.getElementById("plot");
      globalThis.titles = new Set();
      const note = () => globalThis.titles.add(plot.querySelector(".role-title-text")?.textContent);
      new MutationObserver(note).observe(plot, { childList: true, subtree: true });
    });
    writeFileSync(path("small.csv"), "a,b,c\n1,2,3\n4,5,6");
    await page.setInputFiles("#file", path("small.csv"));
    for (const name of ["b", "c"]) await page.selectOption("[name=x]", name);
    await expect.poll(() => held.length).toBeGreaterThan(0);
    await page.route(/assets/, (route) => route.continue());
    await Promise.all(held.map((route) => route.continue()));
    await page.locator("#plot").getByText("rows by c").waitFor();
    await page.unrouteAll({ behavior: "wait" });
    expect(await page.evaluate(() => [...globalThis.titles].filter(Boolean))).toEqual(["rows by c"]);
  });

  test.each(POLICIES)("opens text, and Parquet if it may, under %s", async (policy) => {
    const { page, errors } = await open(path("site"), policy);
    writeFileSync(path("weather.csv.gz"), gzipSync(readFileSync(dataset("seattle-weather.csv"))));
    const parquet = policy.includes("wasm") ? "Summary: 2 rows × 1 column" : "Parquet needs WebAssembly";
    for (const [file, shown] of [
      [path("weather.csv.gz"), "Summary: 1,461 rows × 6 columns"],
      [dataset("penguins.json"), "Summary: 344 rows × 7 columns"],
      [path("two.parquet"), parquet],
    ]) {
      await page.setInputFiles("#file", file);
      await page.getByText(shown).waitFor();
    }
    expect(errors).toEqual([]);
  });

  test("takes a dropped file, keeps its text as text, and explains mistakes", async () => {
    const { page, errors } = await open(path("site"), POLICIES[0]);
    const drop = async (name, bytes) => {
      const dataTransfer = await page.evaluateHandle(
        ([name, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(bytes)], name));
          return transfer;
        },
        [name, [...bytes]],
      );
      await page.dispatchEvent("body", "drop", { dataTransfer });
    };
    const bytes = readFileSync(path("awkward.arrow"));
    await drop("cut.arrow", bytes.subarray(0, 200));
    await page.getByRole("alert").getByText('Cannot read "cut.arrow"').waitFor();
    await drop("awkward.arrow", bytes);
    await page.locator("#plot").getByText("<script>a</script>").waitFor();
    expect(await page.locator("main img, main script").count()).toBe(0);

    await page.selectOption("[name=key]", "<img src=x>");
    await page.selectOption("[name=measure]", "<img src=x>");
    await page.getByRole("alert").getByText("utf8").waitFor();
    expect([errors, await page.isDisabled("#download")]).toEqual([[], true]);
  });
});
