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
const FILES = {
  "days.arrow": () => af.toArrow(days()),
  "zstd.arrow": () => af.toArrow(days(), { compression: "zstd" }),
  "lz4.arrow": () => af.toArrow(days(), { compression: "lz4" }),
  "plain.arrow": () =>
    af.toArrow({ n: [1, 2], s: ["2024-02-29T10:30:00", "2024-03-01T00:00:00"], price: ["1.50", "-20"] }),
  "decimal.arrow": () => af.toArrow({ x: ["1.50"] }, { schema: { x: af.decimal(5, 2) } }),
  "uint64.arrow": () => af.toArrow({ x: BigUint64Array.of(5n), y: [-7] }),
  "nested.arrow": () =>
    af.toArrow({ x: [[{ y: "1.50" }]] }, { schema: { x: af.list(af.struct({ y: af.dictionary(af.decimal(5, 2)) })) } }),
};
/** Types that no import of ours has made. */
const DECIMAL = '{ kind: "decimal", precision: 9, scale: 2, bitWidth: 128 }';
const DATE = '{ kind: "date", unit: "day" }';
const PLAIN = '(await readArrow("plain.arrow"))';
const PRICES = `${PLAIN}.withColumns((c) => ({ price: c.price.cast(${DECIMAL}) }))`;
const TIMES = `${PLAIN}.withColumns((c) => ({ t: c.s.str.toDatetime() }))`;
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
    for (const [name, bytes] of Object.entries(FILES)) writeFileSync(`${site}/${name}`, bytes());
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

  /** What a program gives in Node, which has every part from the start. */
  function inNode(program: string): unknown {
    const module = `${program} console.log(JSON.stringify(await answer));`;
    return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", module], { cwd: newSite() }));
  }

  /** Runs a program in a page without Temporal, and gives what it fetched. */
  async function expectAsInNode(names: string, expression: string): Promise<string> {
    const program = programOf(names, `JSON.stringify({ result: await ${expression} })`);
    const [{ answer, fetched }, expected] = [await run(program), inNode(program)];
    expect(expected).toMatch(/^\{"result":/);
    expect(answer).toBe(expected);
    return fetched;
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

  test.each([
    [
      "a filter by a Date and by text",
      "readArrow",
      `${TIMES}.filter((c) => c.t.gt(new Date(0)).and(c.t.lt("2024-03-01"))).toRows()`,
    ],
    [
      "time functions",
      "readArrow",
      `${TIMES}.select((c) => ({ a: c.t.add("P1M").dt.replaceTimeZone("Asia/Tokyo"), b: c.t.dt.time(), c: c.t.diff() })).toRows()`,
    ],
    ["displays", "readArrow", `[${TIMES}].flatMap((f) => [f.toHtml(), f.summary().columns, f.describe()])`],
    ["a plot", "readArrow", `${TIMES}.plot({ mark: "line", x: "t", y: "n" })`],
    ["mapRows", "readArrow", `${TIMES}.mapRows(({ t }) => ({ next: t.add({ days: 1 }), date: new Date(5) })).toRows()`],
    [
      "toArrow of Dates and durations",
      "toArrow, duration",
      '[...toArrow({ d: [new Date(5)], span: ["PT5M"] }, { schema: { span: duration() } })]',
    ],
    [
      "Temporal and a hand-written type",
      "toArrow, Temporal",
      `[...toArrow({ d: [new Temporal.PlainDate(2024, 2, 29), "2024-03-01"] }, { schema: { d: ${DATE} } })]`,
    ],
    [
      "readJson",
      "readJson",
      `(await readJson(new Blob(['[{"d":"2024-02-29"}]']), { schema: { d: ${DATE} } })).toRows()`,
    ],
    ["streamCsv", "streamCsv", '(await streamCsv(new Blob(["t\\n2024-02-29 10:30:00"])).next()).value.toRows()'],
    [
      "an async writer",
      "writeCsv",
      `(async (bytes) => (await writeCsv(new WritableStream({ write: (piece) => void bytes.push(...piece) }), { d: ["2024-02-29"] }, { schema: { d: ${DATE} } }), bytes))([])`,
    ],
    [
      "a custom type",
      "ArrowTypes, toArrow",
      `(ArrowTypes.register({ arrowName: "test.url", jsType: URL, arrowType: ${DATE}, toArrow: (url) => url.pathname }), [...toArrow({ d: [new URL("day:2024-02-29")] })])`,
    ],
  ])("without Temporal gives what Node does for %s", async (_, names, expression) => {
    await expectAsInNode(names, expression);
  });

  test("without Temporal says what to import for text as a hand-written time type", async () => {
    const { answer } = await run(programOf("toArrow", `toArrow({ d: ["2024-02-29"] }, { schema: { d: ${DATE} } })`));
    expect(answer).toMatch(/^UNSUPPORTED.*import "temporal-polyfill\/global"/);
  });

  describe("with decimals", () => {
    test.each([
      ["a decimal column", "readArrow", '(await readArrow("decimal.arrow")).cols.x.at(0)'],
      ["one deep within a column", "readArrow", '(await readArrow("nested.arrow")).cols.x.at(0)[0].y'],
      [
        "a uint64 column",
        "readArrow",
        '(await readArrow("uint64.arrow")).select((c) => ({ x: c.x.fillNull(c.y) })).cols.x.at(0)',
      ],
      ["a stream", "streamArrow", '(await streamArrow("decimal.arrow").next()).value.cols.x.at(0)'],
      ["CSV", "readCsv", `(await readCsv(new Blob(["x\\n1.50"]), { schema: { x: ${DECIMAL} } })).cols.x.at(0)`],
      ["JSON", "readJson", `(await readJson(new Blob(['[{"x":100000000000000000000001}]']))).cols.x.at(0)`],
      ["a collected query", "readArrow", `(await ${PRICES}.lazy().collect()).cols.price.at(0)`],
      ["a streamed query", "readArrow", `(await ${PRICES}.lazy().stream().next()).value.cols.price.at(0)`],
    ])("fetches decimal.js for %s", async (_, names, value) => {
      expect(await expectAsInNode(names, `${value}.plus("1e-30")`)).toContain("decimal-class");
    });

    test.each([
      [
        "Decimal",
        `${PLAIN}.mapRows(() => ({ x: new Decimal("1.5") })).cols.x.toArray().filter((x) => x instanceof Decimal)[0]`,
      ],
      ["decimal", `${PLAIN}.select((c) => ({ x: c.price.cast(decimal(5, 2)) })).cols.x.at(0)`],
      ["uint64", `${PLAIN}.select((c) => ({ x: c.n.cast(uint64()).fillNull(c.n) })).cols.x.at(0)`],
      ["DataFrame", "DataFrame.from({ x: [2n ** 70n] }).cols.x.at(0)"],
      ["fromArrow, toArrow", "fromArrow(toArrow({ x: [2n ** 70n] })).cols.x.at(0)"],
      ["ArrowTypes", `(ArrowTypes.create(), ${PRICES}.cols.price.at(0))`],
      ["scanSource", `(scanSource({ schema: { x: ${DECIMAL} }, *batches() {} }), ${PRICES}.cols.price.at(0))`],
    ])("has decimal.js from the start with %s", async (names, value) => {
      await expectAsInNode(`readArrow, ${names}`, `${value}.plus("1e-30")`);
    });

    test.each([
      ["inference in toArrow", "[...toArrow({ x: [2n ** 70n, -1n] })]"],
      [
        "inference in mapRows and map",
        `String(${PLAIN}.mapRows(({ n }) => ({ n, x: BigInt(n) << 70n })).withColumns((c) => ({ y: c.n.map((n) => BigInt(n) << 80n) })))`,
      ],
      ["a large literal", `String(${PLAIN}.select((c) => ({ x: c.n.add(2n ** 70n) })))`],
      ["literals beside a decimal", `String(${PRICES}.filter((c) => c.price.gt(0.125).and(c.price.lt("1.501"))))`],
      [
        "isIn a vector",
        `${PRICES}.filter(((prices) => (c) => c.price.isIn(prices))(${PRICES}.head(1).cols.price)).numRows`,
      ],
      [
        "a vector as another type",
        `[...toArrow({ x: ${PRICES}.cols.price }, { schema: { x: { ...${DECIMAL}, scale: 3 } } })]`,
      ],
      ["displays", `[${PRICES}].flatMap((f) => [f.toHtml(), f.summary().columns, f.describe()])`],
      ["a union's display", `String(${PLAIN}.mapRows(({ n }) => ({ x: n > 1 ? "a" : 2n ** 70n })))`],
      ["JSON.stringify", PRICES],
      ["pivot", `${PRICES}.pivot({ on: "price", index: "s", values: "n" })`],
      [
        "plots",
        `[${PRICES}].flatMap((f) => [f.plot({ mark: "bar", x: "price" }), f.plot({ mark: "point", x: "n", y: "price" })])`,
      ],
      ["a folded constant", `${PLAIN}.lazy().filter((c) => c.n.lt(lit(2n ** 70n).add(1))).explain()`],
      [
        "a sum cast to text",
        `${PRICES}.agg((c) => ({ x: c.price.sum().cast({ kind: "utf8", variant: "regular" }) })).toRows()`,
      ],
    ])("needs no decimal.js for %s", async (_, expression) => {
      expect(await expectAsInNode("readArrow, toArrow, lit", expression)).not.toMatch(/decimal-class|chunk/);
    });

    test.each([
      ["a hand-written type", `${PRICES}.cols.price.at(0)`],
      ["a large literal", `${PLAIN}.select((c) => ({ x: c.n.add(2n ** 70n) })).cols.x.sum()`],
      ["inference", `${PLAIN}.mapRows(() => ({ x: 2n ** 70n })).toRows()[0].x`],
    ])("says what to import to take a value that comes of %s", async (_, value) => {
      const program = programOf("readArrow", `String(${value}.plus(1))`);
      expect((await run(program)).answer).toMatch(/^UNSUPPORTED.*import "arrowframe\/decimal"/);
      expect((await run(`import "arrowframe/decimal"; ${program}`)).answer).toBe(inNode(program));
    });

    test("that cannot fetch decimal.js fails only when it takes one", async () => {
      const [frame, missing] = ['(await readArrow("decimal.arrow"))', /decimal-class/];
      expect((await run(programOf("readArrow", `String(${frame})`), { missing })).answer).toContain("1.50");
      expect((await run(programOf("readArrow", `${frame}.toRows()`), { missing })).answer).toMatch(/^UNSUPPORTED/);
    });
  });

  test.each(POLICIES)("fetches a codec's decoder before it validates, under %s", async (policy) => {
    for (const codec of ["lz4", "zstd"]) {
      const program = programOf(
        "readArrow",
        FIRST_DAY.replace('"days.arrow"', `"${codec}.arrow", { validate: "full" }`),
      );
      const { answer, fetched } = await run(program, { policy });
      expect([answer, fetched.match(/\w+(?=-decoder)/g)]).toEqual(["2024-02-29", [codec]]);
    }
  });

  test.each(POLICIES)("has LZ4 at once for toArrow and fromArrow, under %s", async (policy) => {
    const sum = 'fromArrow(toArrow({ x: Array(999).fill(2) }, { compression: "lz4" })).cols.x.sum()';
    expect((await run(programOf("fromArrow, toArrow", sum), { policy })).answer).toBe(1998);
  });

  test("that cannot fetch the LZ4 decoder says so", async () => {
    const { answer } = await run(programOf("readArrow", FIRST_DAY.replace("days", "lz4")), { missing: /^lz4-decoder/ });
    expect(answer).toMatch(/^UNSUPPORTED.*LZ4 decoder has not been fetched/);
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
    const options = { policy: STRICT, missing: /^zstd-plain/ };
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
