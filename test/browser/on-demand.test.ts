// What a page holds depends on what it imports, so each of these is a program of its own.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import * as af from "arrowframe";
import { describe, expect, test } from "vitest";
import { CHROMIUM, POLICIES, useBrowser } from "../support/browser.ts";
import { bundle } from "../support/bundle.ts";
import { userProject } from "../support/user-project.ts";

const inProject = userProject();
const [STRICT, WITH_WASM] = POLICIES;
const days = () => af.DataFrame.from({ day: Array(999).fill("2024-02-29") }, { schema: { day: af.date32() } });
const zstdBytes = () => `Uint8Array.of(${af.toArrow(days(), { compression: "zstd" })})`;
const FIRST_DAY = 'String((await readArrow("days.arrow")).cols.day.at(0))';

/** A module that leaves in `answer` what `expression` gives or throws. */
const programOf = (names: string, expression: string): string => `import { ${names} } from "arrowframe";
  globalThis.answer = (async () => ${expression})().catch((error) => error.code + ": " + error.message);`;

describe.skipIf(!CHROMIUM)("a page", () => {
  const open = useBrowser();
  let sites = 0;

  function newSite({ hasTemporal = false } = {}): string {
    const site = inProject(`site-${sites++}`);
    mkdirSync(site);
    writeFileSync(`${site}/days.arrow`, af.toArrow(days()));
    writeFileSync(`${site}/zstd.arrow`, af.toArrow(days(), { compression: "zstd" }));
    writeFileSync(`${site}/before.js`, hasTemporal ? "Temporal.PlainDate;" : "delete globalThis.Temporal;");
    writeFileSync(
      `${site}/index.html`,
      '<!doctype html><script src="/before.js"></script><script type="module" src="/stdin.js"></script>',
    );
    return site;
  }

  async function visit(site: string, policy = WITH_WASM) {
    const { page, served, errors } = await open(site, policy);
    const answer = await page.evaluate("answer");
    expect(errors).toEqual([]);
    return { answer, fetched: served.map(({ path }) => path).join() };
  }

  /** `missing` names chunks that the server does not have. */
  async function run(program: string, { hasTemporal = false, policy = WITH_WASM, missing = /^$/ } = {}) {
    const site = newSite({ hasTemporal });
    await bundle(program, { outdir: site, splitting: true, external: ["vega*"] });
    for (const name of readdirSync(site)) if (missing.test(name)) rmSync(`${site}/${name}`);
    return visit(site, policy);
  }

  describe.each([true, false])("fetches the polyfill only without Temporal (has it: %s)", (hasTemporal) => {
    const program = programOf("readArrow", FIRST_DAY);

    test("if bundled by esbuild", async () => {
      const { answer, fetched } = await run(program, { hasTemporal });
      expect([answer, fetched.includes("temporal-polyfill")]).toEqual(["2024-02-29", !hasTemporal]);
    });

    test("if bundled by Vite", async () => {
      const site = newSite({ hasTemporal });
      writeFileSync(`${site}/stdin.js`, program);
      writeFileSync(`${site}/vite.config.js`, "export default { build: { emptyOutDir: false } };");
      const vite = fileURLToPath(new URL("../../examples/node_modules/vite/bin/vite.js", import.meta.url));
      execFileSync(process.execPath, [vite, "build", "--outDir", ".", "--logLevel=error"], { cwd: site });
      const { answer, fetched } = await visit(site);
      expect([answer, fetched.includes("temporal-polyfill")]).toEqual(["2024-02-29", !hasTemporal]);
    });
  });

  test.each([
    ["streamArrow", '(await streamArrow("days.arrow").next()).value.cols.day.at(0)'],
    ["readCsv", '(await readCsv(new Blob(["day\\n2024-02-29"]))).cols.day.at(0)'],
    ["fromArrow", `fromArrow(${zstdBytes()}).cols.day.at(0)`],
    ["DataFrame", 'DataFrame.from({ s: ["2024-02-29"] }).select((c) => ({ s: c.s.str.toDate() })).cols.s.at(0)'],
    [
      "scanSource, utf8",
      `(await scanSource({ schema: { s: utf8() }, *batches() { yield { s: ["2024-02-29"] }; } })
        .select((c) => ({ s: c.s.str.toDate() })).collect()).cols.s.at(0)`,
    ],
    [
      "readArrow, toArrow, date32",
      '(await readArrow(toArrow({ day: ["2024-02-29"] }, { schema: { day: date32() } }))).cols.day.at(0)',
    ],
    [
      "readArrow, col",
      '(async (day) => (await readArrow("days.arrow")).select({ day }).cols.day.at(0))(col("day").dt.truncate("P1D"))',
    ],
  ])("without Temporal gets dates from %s", async (names, expression) => {
    expect((await run(programOf(names, `String(await ${expression})`))).answer).toBe("2024-02-29");
  });

  test("that cannot fetch the polyfill fails only when it takes a time", async () => {
    const missing = /temporal-polyfill/;
    const rows = await run(programOf("readArrow", '(await readArrow("days.arrow")).numRows'), { missing });
    expect(rows.answer).toBe(999);
    const day = await run(programOf("readArrow", FIRST_DAY), { missing });
    expect(day.answer).toMatch(/^UNSUPPORTED.*import "temporal-polyfill\/global"/);
  });

  test("under a strict policy reads Zstandard with a decoder that it fetches or imports", async () => {
    const program = programOf("readArrow", FIRST_DAY.replace("days", "zstd"));
    const options = { policy: STRICT, missing: /^zstd-fallback/ };
    expect((await run(program, { policy: STRICT })).answer).toBe("2024-02-29");
    expect((await run(program, options)).answer).toMatch(/^UNSUPPORTED.*import "arrowframe\/zstd"/);
    expect((await run(`import "arrowframe/zstd"; ${program}`, options)).answer).toBe("2024-02-29");
  });

  test('has toSql if it imports "arrowframe/sql" or uses scanSql, and otherwise says so', async () => {
    const options = { dialect: "duckdb", table: "days" } as const;
    const query = `(await readArrow("days.arrow")).lazy().head(3).toSql(${JSON.stringify(options)})`;
    const expected = days().lazy().head(3).toSql(options);
    expect((await run(programOf("readArrow", query))).answer).toMatch(/^UNSUPPORTED.*import "arrowframe\/sql"/);
    expect((await run(`import "arrowframe/sql"; ${programOf("readArrow", query)}`)).answer).toBe(expected);
    const afterScan = `(await scanSql({}, "days").catch(() => {}), ${query})`;
    expect((await run(programOf("readArrow, scanSql", afterScan))).answer).toBe(expected);
  });

  test.each(POLICIES)("has a service worker, bundled as one script, read for it under %s", async (policy) => {
    const site = newSite();
    const worker = `${programOf("readArrow", FIRST_DAY.replace("days", "zstd"))}
      onmessage = (event) => event.waitUntil(answer.then((day) => event.source.postMessage(day)));`;
    await bundle(worker, {
      outfile: `${site}/worker.js`,
      format: "iife",
      banner: { js: "delete globalThis.Temporal;" },
      external: ["vega*"],
    });
    writeFileSync(
      `${site}/stdin.js`,
      `const { serviceWorker } = navigator;
      serviceWorker.register("worker.js");
      serviceWorker.ready.then(({ active }) => active.postMessage(""));
      globalThis.answer = new Promise((resolve) => { serviceWorker.onmessage = ({ data }) => resolve(data); });`,
    );
    expect((await visit(site, policy)).answer).toBe("2024-02-29");
  });
});
