import { writeFileSync } from "node:fs";
import * as af from "arrowframe";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { anyType, columnOf, comparable, EXACT } from "../support/arbitraries.ts";
import { failure } from "../support/errors.ts";
import { temporaryFolder } from "../support/folders.ts";
import { DATABASES } from "./databases.ts";
import { READS, WRITES } from "./types.ts";

const path = temporaryFolder();

function text(value) {
  const isData = value instanceof Map || value?.constructor === Object;
  return isData
    ? JSON.stringify(value instanceof Map ? [...value] : value, (_, item) =>
        typeof item === "bigint" ? `${item}` : item,
      )
    : String(value);
}
const range = (count) => Array.from({ length: count }, (_, n) => n);
const total = (count) => (count * (count - 1)) / 2;
/** Rows, and then an error. */
const failing = (rows) =>
  af.partitioner(
    (async function* () {
      yield rows;
      throw new RangeError("the source failed");
    })(),
  );

for (const [name, open] of Object.entries(DATABASES)) {
  const flavor = name.startsWith("odbc") ? "odbc" : name.includes("sqlite") ? "sqlite" : name;
  const isMariadb = name === "mysql" || name === "odbc to MariaDB";
  const parameter = (position) => (flavor === "postgres" ? `$${position}` : "?");
  const only = (...names) => (names.includes(flavor) || names.includes(name) ? test : () => {});
  const except = (...names) => (names.includes(flavor) || names.includes(name) ? () => {} : test);

  describe.skipIf(!open)(name, () => {
    let [database, connection] = [];
    beforeEach(async () => {
      database = await open();
      connection = database.connection;
    });
    afterEach(() => database.close());
    const numbers = async (sql) => (await database.rows(sql)).flat().map(Number);
    const tables = async () => {
      const here = { postgres: "current_schema()", duckdb: "'main'" }[name] ?? "database()";
      const sql = /sqlite/i.test(name)
        ? "SELECT name FROM sqlite_master WHERE type = 'table'"
        : `SELECT table_name FROM information_schema.tables WHERE table_schema = ${here}`;
      return (await database.rows(sql)).flat().sort();
    };

    test("types come from the database, with or without rows, and values are exact", async () => {
      const cases = READS[name];
      await database.run(`CREATE TABLE t (id INTEGER, ${cases.map(([type], index) => `c${index} ${type}`)})`);
      await database.run(`INSERT INTO t VALUES (1, ${cases.map(([, literal]) => literal)})`);
      await database.run("INSERT INTO t (id) VALUES (2)");
      const frame = (await af.readSql(connection, "SELECT * FROM t ORDER BY id", [], EXACT)).drop("id");
      const types = frame.schema.fields.map(({ type }, index) => af.typeName(type).slice(0, cases[index][2].length));
      expect(types).toEqual(cases.map(([, , type]) => type));
      expect(Object.values(frame.row(0)).map(text)).toEqual(cases.map(([, , , value]) => value));
      expect(Object.values(frame.row(1))).toEqual(cases.map(() => null));
      const none = await af.readSql(connection, "SELECT c0, c1 FROM t WHERE id = 3");
      expect([none.numRows, none.schema.fields]).toEqual([0, frame.schema.fields.slice(0, 2)]);
    });

    test("options in the place of parameters are refused", async () => {
      await expect(af.readSql(connection, "SELECT 1 AS a", { int64: "bigint" })).rejects.toThrow(
        failure("INVALID_ARGUMENT", "Options come after"),
      );
    });

    only("sqlite", "duckdb")("a parameter may have the name of an option", async () => {
      expect((await af.readSql(connection, "SELECT $time AS a", { time: 7 })).row(0)).toEqual({ a: 7 });
    });

    only("duckdb")("an append does not round fractions into integers", async () => {
      await database.run("CREATE TABLE t (N INTEGER)");
      const append = (n, type) => af.writeSql(connection, "t", { n }, { ifExists: "append", schema: { n: type } });
      for (const type of [af.float64(), af.decimal(5, 1)]) {
        await expect(append([1, 1.5], type)).rejects.toThrow(failure("INVALID_VALUE", "1.5 does not fit"));
        await append([3], type);
      }
      expect(await numbers("SELECT n FROM t")).toEqual([3, 3]);
    });

    test("the database holds exactly what was written", async () => {
      for (const [index, [type, value, texts]] of WRITES.entries()) {
        const expected = flavor in texts ? texts[flavor] : texts.text;
        if (expected === undefined) continue;
        const write = af.writeSql(connection, `t${index}`, { c: [value, null] }, { schema: { c: type } });
        if (expected === null) {
          await expect(write).rejects.toThrow(failure("UNSUPPORTED", 'Column "c"'));
          continue;
        }
        await write;
        const stored = await database.rows(`SELECT CAST(c AS ${isMariadb ? "CHAR" : "TEXT"}) FROM t${index}`);
        expect(stored, af.typeName(type)).toEqual([[expected], [null]]);
      }
      await af.writeSql(connection, "bytes", { c: [Uint8Array.of(9, 0, 39, 255).subarray(1)] });
      const hex = flavor === "postgres" ? "upper(encode(c, 'hex'))" : "hex(c)";
      expect(await database.rows(`SELECT ${hex} FROM bytes`)).toEqual([["0027FF"]]);
    });

    except("odbc")("any column comes back as it was written, or is refused by name", async () => {
      let written = 0;
      const asRead = (frame, type) =>
        comparable(
          af
            .fromArrow(af.toArrow(frame, { schema: { c: type } }), EXACT)
            .column("c")
            .toArray(),
        );
      await fc.assert(
        fc.asyncProperty(
          columnOf(anyType(flavor === "duckdb" ? 2 : flavor === "postgres" ? 1 : 0)),
          async ({ type, values }) => {
            const frame = af.DataFrame.from({ c: values }, { schema: { c: type } }).withRowIndex("id");
            try {
              await af.writeSql(connection, "t", frame, { ifExists: "replace" });
            } catch (error) {
              expect(error.message).toMatch(/^Column "c".*(cannot hold|has no type)/);
              return;
            }
            written++;
            const back = await af.readSql(connection, "SELECT c FROM t ORDER BY id", [], { schema: { c: type } });
            expect(asRead(back, type)).toEqual(asRead(frame.select("c"), type));
          },
        ),
        { numRuns: Number(process.env.SQL_COLUMNS ?? 120), seed: 1 },
      );
      expect(written).toBeGreaterThan(30);
    });

    test("names and parameters stay text", async () => {
      const [table, column] = ['t"; DROP TABLE `kept`; --.x', `a'b"c\`d?$1`];
      await database.run("CREATE TABLE kept (n INTEGER)");
      await af.writeSql(connection, table, { [column]: ["' OR 1=1 --", "other"], select: [1, 2] });
      expect(await tables()).toEqual(["kept", table]);
      const mark = flavor === "mysql" ? "`" : '"';
      const quoted = (word) => mark + word.replaceAll(mark, mark + mark) + mark;
      const query = `SELECT * FROM ${quoted(table)} WHERE ${quoted(column)} = ${parameter(1)}`;
      expect((await af.readSql(connection, query, ["' OR 1=1 --"])).toRows()).toEqual([
        { [column]: "' OR 1=1 --", select: 1 },
      ]);
      await expect(
        af.writeSql(connection, "t", { n: [1] }, { columnTypes: { n: "INT); DROP TABLE kept; --" } }),
      ).rejects.toThrow(failure("INVALID_ARGUMENT", "columnTypes"));
    });

    test("a parameter finds the value that it was written as", async () => {
      const row = {
        big: 9007199254740993n,
        day: af.Temporal.PlainDate.from("2020-02-29"),
        instant: new Date("2020-01-01T10:00:00.123Z"),
        price: new af.Decimal("0.29"),
        id: new af.UUID("123e4567-e89b-12d3-a456-426614174000"),
        flag: true,
        bytes: Uint8Array.of(0, 255),
        n: 2 ** 40,
      };
      await af.writeSql(connection, "t", [row, { ...row, big: row.big - 1n }], { schema: { price: af.decimal(9, 2) } });
      const tests = Object.keys(row).map((key, index) => `${key} = ${parameter(index + 1)}`);
      const found = await af.readSql(
        connection,
        `SELECT big FROM t WHERE ${tests.join(" AND ")}`,
        Object.values(row),
        EXACT,
      );
      expect(found.toRows()).toEqual([{ big: row.big }]);
      await expect(af.readSql(connection, "SELECT 1", [undefined])).rejects.toThrow(
        failure("INVALID_ARGUMENT", "undefined"),
      );
    });

    test("a table that exists is refused, or appended to by name", async () => {
      await database.run("CREATE TABLE t (a INTEGER, b INTEGER DEFAULT 7, c INTEGER)");
      await expect(af.writeSql(connection, "t", { a: [1] })).rejects.toThrow(failure("INVALID_ARGUMENT", "ifExists"));
      await af.writeSql(connection, "t", { c: [3], a: [1] }, { ifExists: "append" });
      expect(await numbers("SELECT * FROM t")).toEqual([1, 7, 3]);
      await af.writeSql(connection, "u", [], { ifExists: "append", schema: { n: af.int32() } });
      expect(await numbers("SELECT count(n) FROM u")).toEqual([0]);
    });

    test("a failed write leaves everything as it was", async () => {
      await database.run("CREATE TABLE t (n INTEGER PRIMARY KEY)");
      await database.run("INSERT INTO t VALUES (-1)");
      const rows = { n: range(flavor === "odbc" ? 50 : 20_000) };
      const refused = af.writeSql(connection, "t", { n: [...rows.n, -1] }, { ifExists: "append" });
      await expect(refused).rejects.toThrow(failure("IO", /to write table "t": .*(unique|duplicate)/i));
      await expect(af.writeSql(connection, "t", failing(rows), { ifExists: "append" })).rejects.toThrow(RangeError);
      await expect(af.writeSql(connection, "u", failing(rows))).rejects.toThrow(RangeError);
      await expect(af.writeSql(connection, "t", failing(rows), { ifExists: "replace" })).rejects.toThrow(
        name === "odbc to MariaDB" ? failure("UNSUPPORTED", "cannot undo DROP") : RangeError,
      );
      const stop = new AbortController();
      const options = { ifExists: "append", signal: stop.signal, onProgress: () => stop.abort() };
      await expect(af.writeSql(connection, "t", rows, options)).rejects.toThrow(failure("ABORTED"));
      expect([await numbers("SELECT * FROM t"), await tables()]).toEqual([[-1], ["t"]]);
    });

    except("odbc")(
      "within the caller's transaction, a failed write undoes only itself, and nothing is committed",
      async () => {
        await database.run("CREATE TABLE t (n INTEGER)");
        await database.run("BEGIN");
        await af.writeSql(connection, "t", { n: [1] }, { ifExists: "append" });
        await expect(af.writeSql(connection, "t", failing({ n: [2] }), { ifExists: "append" })).rejects.toThrow(
          RangeError,
        );
        if (flavor === "mysql")
          await expect(af.writeSql(connection, "u", { n: [1] })).rejects.toThrow(failure("UNSUPPORTED"));
        else await af.writeSql(connection, "u", { n: [1] });
        expect(await numbers("SELECT * FROM t")).toEqual([1]);
        await database.run("ROLLBACK");
        expect([await numbers("SELECT * FROM t"), await tables()]).toEqual([[], ["t"]]);
      },
    );

    test("writes that are started together do not share a transaction", async () => {
      const writes = [af.writeSql(connection, "a", failing({ n: [1] })), af.writeSql(connection, "b", { n: [2] })];
      expect((await Promise.allSettled(writes)).map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
      expect([await numbers("SELECT * FROM b"), await tables()]).toEqual([[2], ["b"]]);
    });

    test("a result streams in batches, while the connection does other work, and may be left early", async () => {
      const [side, batchSize] = flavor === "odbc" ? [40, 300] : [400, 30_000];
      await af.writeSql(connection, "t", { n: range(side) });
      const query = `SELECT ${side} * a.n + b.n AS n FROM t a, t b ORDER BY 1`;
      const stream = () => af.streamSql(connection, query, [], { batchSize, schema: { n: af.int64() } });
      const seen = [];
      for await (const batch of stream()) {
        seen.push([batch.row(0).n, batch.numRows]);
        expect(await numbers("SELECT count(*) FROM t")).toEqual([side]);
      }
      expect(seen).toEqual(range(6).map((batch) => [batchSize * batch, batch < 5 ? batchSize : batchSize / 3]));
      for await (const _ of stream()) break;
      await af.writeSql(connection, "after", { n: [1] });
      expect(await tables()).toEqual(["after", "t"]);
    });

    except("odbc to MariaDB")("a table can be rewritten from its own rows, on one connection", async () => {
      const count = flavor === "odbc" ? 300 : 20_000;
      await af.writeSql(connection, "t", { n: range(count) });
      for (const ifExists of ["append", "replace"])
        await af.writeSql(connection, "t", af.streamSql(connection, "SELECT n FROM t", [], { batchSize: 100 }), {
          ifExists,
        });
      expect(await numbers("SELECT count(*), sum(n) FROM t")).toEqual([2 * count, 2 * total(count)]);
    });

    test("an error of the database keeps its words, and the connection stays usable", async () => {
      await expect(af.readSql(connection, "SELECT * FROM nowhere")).rejects.toThrow(failure("IO", "nowhere"));
      await expect(af.streamSql(connection, "SELECT * FROM nowhere").next()).rejects.toThrow(failure("IO", "nowhere"));
      expect(Number((await af.readSql(connection, "SELECT 1 AS n")).row(0).n)).toBe(1);
    });

    except("odbc")("a query that fails after many rows is an error, not a short result", async () => {
      await af.writeSql(connection, "t", { n: range(500) });
      const query =
        {
          sqlite: "SELECT abs(-9223372036854775807 - (a.n + b.n = 998)) FROM t a, t b",
          duckdb: "SELECT CASE WHEN range = 3000000 THEN error('late') END FROM range(4000000)",
        }[flavor] ?? "SELECT 9223372036854774810 + a.n + b.n FROM t a, t b";
      await expect(af.writeArrow(new WritableStream(), af.streamSql(connection, query))).rejects.toThrow(
        failure("IO", /late|overflow|out of range/i),
      );
    });

    except("odbc")("repeated names are kept, and a value that does not fit is named", async () => {
      const twice = await af.readSql(connection, "SELECT 1 AS a, 2 AS a");
      expect([twice.columnNames, twice.column(1).at(0)]).toEqual([["a", "a"], 2]);
      await expect(
        af.readSql(connection, "SELECT '1' AS a UNION ALL SELECT 'x'", [], { schema: { a: af.int32() } }),
      ).rejects.toThrow(failure("INVALID_VALUE", 'Column "a", row 1: "x" does not fit int32'));
    });

    only(
      "sqlite",
      "mysql",
      "odbc",
    )("NaN is refused, where it would become null", async () => {
      await expect(af.writeSql(connection, "t", { x: [1.5, Number.NaN] })).rejects.toThrow(
        failure("INVALID_VALUE", 'Column "x", row 1'),
      );
    });

    except("sqlite")("nanoseconds are refused, where they would be rounded", async () => {
      const write = af.writeSql(connection, "t", { at: [af.Temporal.Instant.from("2020-01-01T00:00:00.000000001Z")] });
      await expect(write).rejects.toThrow(failure("INVALID_VALUE", "dt.truncate"));
    });

    only("sqlite")("a column without a type gets that of all its values, and one with a type keeps to it", async () => {
      await database.run("CREATE TABLE t (a, b INTEGER); INSERT INTO t VALUES (NULL, 1), (1, 2), (1.5, '')");
      const read = (sql, options) => af.readSql(connection, sql, [], { batchSize: 1, ...options });
      expect((await read("SELECT a FROM t")).toColumns()).toEqual({ a: [null, 1, 1.5] });
      await expect(read("SELECT b FROM t")).rejects.toThrow(
        failure("INVALID_VALUE", /row 2: "" does not fit int64.*schema/),
      );
      expect((await read("SELECT b FROM t", { schema: { b: af.utf8() } })).toColumns()).toEqual({ b: ["1", "2", ""] });
      await expect(read("SELECT 9007199254740993 UNION ALL SELECT 0.5")).rejects.toThrow(failure("INVALID_VALUE"));
      expect((await af.readSql(connection, "SELECT :x AS x", { x: 1 })).toRows()).toEqual([{ x: 1 }]);
    });

    only("sqlite")("replacing a table does not empty those that refer to it", async () => {
      await database.run(`CREATE TABLE t (n INTEGER PRIMARY KEY); CREATE TABLE u (n REFERENCES T ON DELETE CASCADE);
        INSERT INTO t VALUES (1); INSERT INTO u VALUES (1)`);
      await expect(af.writeSql(connection, "t", { n: [2] }, { ifExists: "replace" })).rejects.toThrow(
        failure("INVALID_ARGUMENT", '"u"'),
      );
      expect(await numbers("SELECT * FROM u")).toEqual([1]);
    });

    only("postgres", "mysql")("a replacement that another table forbids leaves the old one", async () => {
      await database.run("CREATE TABLE t (n INTEGER PRIMARY KEY)");
      await database.run("CREATE TABLE u (n INTEGER, FOREIGN KEY (n) REFERENCES t (n))");
      await database.run("INSERT INTO t VALUES (1)");
      await expect(af.writeSql(connection, "t", { n: [2] }, { ifExists: "replace" })).rejects.toThrow(failure("IO"));
      await database.run("INSERT INTO u VALUES (1)");
      expect([await numbers("SELECT * FROM t"), await tables()]).toEqual([[1], ["t", "u"]]);
    });

    only("postgres", "mysql")("a pool of one gets its connection back, also when it feeds its own write", async () => {
      const pool = database.pool(1);
      try {
        await af.writeSql(pool, [database.schema, "t"], { n: range(500) });
        await expect(af.readSql(pool, "SELECT nothing")).rejects.toThrow(failure("IO"));
        await af.writeSql(pool, "u", af.streamSql(pool, "SELECT n FROM t", [], { batchSize: 100 }));
        expect((await af.readSql(pool, "SELECT n FROM u")).column("n").sum()).toBe(total(500));
      } finally {
        await pool.end();
      }
    });

    only("postgres", "mysql")("a connection that is lost during a result is an error", async () => {
      await af.writeSql(connection, "t", { n: range(2000) });
      const pool = database.pool(1);
      const own = await (flavor === "mysql" ? pool.getConnection() : pool.connect());
      own.on("error", () => {});
      const stream = af.streamSql(own, `SELECT a.n FROM t a, t b ${flavor === "mysql" ? "" : "LIMIT 200000"}`);
      await stream.next();
      await database.run(
        flavor === "mysql" ? `KILL ${own.threadId}` : `SELECT pg_terminate_backend(${own.processID}, 5000)`,
      );
      await expect(af.writeArrow(new WritableStream(), stream)).rejects.toThrow(failure("IO"));
      own.release(true);
      await pool.end();
    });

    only("postgres")("what Arrow has no value for is refused, and can be read as text", async () => {
      for (const literal of ["'infinity'::DATE", "'NaN'::NUMERIC", "'{{1},{2}}'::INT[]"]) {
        await expect(af.readSql(connection, `SELECT ${literal} AS a`)).rejects.toThrow(
          failure("INVALID_VALUE", 'Column "a", row 0'),
        );
        const read = await af.readSql(connection, `SELECT ${literal} AS a`, [], { schema: { a: af.utf8() } });
        expect(read.row(0).a).toBe(literal.split("'")[1]);
      }
      await expect(af.writeSql(connection, "t", { ["é".repeat(32)]: [1] })).rejects.toThrow(
        failure("INVALID_ARGUMENT", "63 bytes"),
      );
      await expect(af.readSql(new connection.constructor(), "SELECT 1")).rejects.toThrow(
        failure("INVALID_ARGUMENT", "connect()"),
      );
    });

    only("mysql")("a value that the server would cut, and a table that cannot undo, are refused", async () => {
      await database.run("SET sql_mode = ''");
      await database.run("CREATE TABLE t (s VARCHAR(2))");
      await expect(af.writeSql(connection, "t", { s: ["a", "abc"] }, { ifExists: "append" })).rejects.toThrow(
        failure("IO", "truncated"),
      );
      expect(await numbers("SELECT count(*) FROM t")).toEqual([0]);
      await database.run("CREATE TABLE u (s TEXT) ENGINE = MyISAM");
      await expect(af.writeSql(connection, "u", { s: ["a"] }, { ifExists: "append" })).rejects.toThrow(
        failure("UNSUPPORTED", "MyISAM"),
      );
      await expect(af.readSql(connection, "SELECT CAST('0000-00-00' AS DATE) AS d")).rejects.toThrow(
        failure("INVALID_VALUE"),
      );
      const long = await af.readSql(connection, "SELECT TIME '-100:00:01' AS t", [], {
        schema: { t: af.duration("second") },
      });
      expect(long.row(0).t.total("seconds")).toBe(-360_001);
      const [[, prepared], [, closed]] = [
        ...(await database.rows("SHOW SESSION STATUS LIKE 'Com_stmt_prepare'")),
        ...(await database.rows("SHOW SESSION STATUS LIKE 'Com_stmt_close'")),
      ];
      expect(closed).toBe(prepared);
    });

    only("duckdb")("an instance serves as a pool", async () => {
      await af.writeSql(database.instance, "t", { n: [1, 2] });
      await af.writeSql(
        database.instance,
        "u",
        (await af.scanSql(database.instance, "t")).agg({ n: af.col("n").sum() }),
      );
      expect(await numbers("FROM u")).toEqual([3]);
    });

    only("duckdb")("a table's name is never taken for a file's", async () => {
      for (const file of ["k.csv", 'k"s.csv']) {
        writeFileSync(path(file), "n\n1\n");
        expect(await numbers(`FROM "${path(file).replaceAll('"', '""')}"`)).toEqual([1]);
        for (const table of [path(file), path(file).split(/\.(?=csv$)/)])
          await expect(af.scanSql(connection, table)).rejects.toThrow(failure("IO", "failed to find table"));
        await af.writeSql(connection, path(file), { n: [2] }, { ifExists: "append" });
        expect((await (await af.scanSql(connection, path(file))).collect()).toColumns()).toEqual({ n: [2] });
      }
    });

    only("duckdb")("a table whose name has a quote is not taken for the one without it", async () => {
      await database.run("CREATE TABLE ab (n DOUBLE)");
      await af.writeSql(connection, 'a"b', { n: [1] });
      await af.writeSql(connection, 'a"b', { n: [2] }, { ifExists: "append" });
      await expect(af.writeSql(connection, 'a"b', { n: [2.5] }, { ifExists: "append" })).rejects.toThrow(
        failure("INVALID_VALUE", "not a whole number"),
      );
      expect(await numbers('FROM "a""b" ORDER BY n')).toEqual([1, 2]);
    });

    only("odbc to SQLite")("a pool gets its connection back", async () => {
      const pool = await database.pool();
      await af.writeSql(pool, "t", { n: [1, 2] });
      expect((await af.readSql(pool, "SELECT n FROM t")).toColumns()).toEqual({ n: [1, 2] });
      await pool.close();
    });

    only("duckdb")("punctuation within nested values stays text", async () => {
      const word = fc
        .array(fc.constantFrom(..."[]{}()=:,'\"\\ \0a", "NULL"), { maxLength: 4 })
        .map((parts) => parts.join(""));
      const item = af.struct({ 'k"\\:': af.list(af.utf8()), m: af.map(af.utf8(), af.list(af.binary())) });
      const type = af.list(af.map(af.utf8(), item));
      const nested = (text) => [
        new Map([[text, { 'k"\\:': [text, null], m: new Map([[text, [new TextEncoder().encode(text)]]]) }]]),
      ];
      const values = fc.sample(word, { numRuns: 500, seed: 1 }).map(nested);
      await af.writeSql(connection, "t", { c: values }, { schema: { c: type } });
      expect((await af.readSql(connection, "FROM t")).column("c").toArray()).toEqual(values);
    });

    only("odbc to SQLite")("text and bytes that the driver has cut are refused", async () => {
      await af.writeSql(
        connection,
        "t",
        { s: ["x".repeat(50)], b: [new Uint8Array(256)] },
        { columnTypes: { s: "VARCHAR(3)" } },
      );
      await expect(af.readSql(connection, "SELECT s FROM t")).rejects.toThrow(failure("INVALID_VALUE", "cut it short"));
      await expect(af.readSql(connection, "SELECT b FROM t")).rejects.toThrow(
        failure("INVALID_VALUE", "only 255 bytes"),
      );
    });

    only("duckdb")("a signal stops a query that is running", async () => {
      const endless = af.readSql(connection, "SELECT max(hash(range)) FROM range(100000000000)", [], {
        signal: AbortSignal.timeout(50),
      });
      await expect(endless).rejects.toThrow(failure("ABORTED"));
      expect(await numbers("SELECT 1")).toEqual([1]);
    });

    only("odbc to MariaDB")(
      "a decimal that the driver has rounded, and a column that it has lost, are refused",
      async () => {
        await expect(af.readSql(connection, "SELECT 12345678901234567.89 AS d")).rejects.toThrow(
          failure("INVALID_VALUE", "cast it to text"),
        );
        const exact = await af.readSql(connection, "SELECT CAST(12345678901234567.89 AS CHAR) AS d", [], {
          schema: { d: af.decimal(19, 2) },
        });
        expect(String(exact.row(0).d)).toBe("12345678901234567.89");
        await expect(af.readSql(connection, "SELECT 1 AS a, 2 AS a")).rejects.toThrow(failure("DUPLICATE_COLUMN"));
      },
    );
  });
}

test("something that is no connection is refused, and a connection string is not repeated", async () => {
  await expect(af.readSql(Promise.resolve({}), "SELECT 1")).rejects.toThrow(
    failure("INVALID_ARGUMENT", "Await it first"),
  );
  await expect(af.writeSql("postgres://me:secret@127.0.0.1/db", "t", { n: [1] })).rejects.toThrow(
    failure("INVALID_ARGUMENT", /is needed, not a string\.$/),
  );
});
