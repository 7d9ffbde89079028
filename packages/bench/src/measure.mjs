// The process of one engine: loads a suite's tables, times its questions, and sends each outcome to the parent.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { digest, naturalDigest } from "./answers.mjs";
import { peakResident, resetPeak, statusBytes } from "./memory.mjs";

/**
 * What the `start` function of a module in engines/ gives.
 *
 * @typedef {object} Session
 * @property {(query: unknown, files: object) => unknown} run Runs a question's query to a materialised result.
 * @property {(result: unknown, output: string) => object} inspect Gives the result as a NumericTable, or as `{ file }`.
 * @property {() => unknown} [release] Frees the last result, where garbage collection does not.
 * @property {() => unknown} [close]
 * @property {number} [pid] The process that does the work, if it is not this one.
 */

/** Once warm runs have taken this long in all, no more are started. */
const BUDGET_MS = 20_000;

const job = JSON.parse(process.argv[2]);
// Only this suite is loaded, so that no engine is charged for the memory of another suite's imports.
const { [job.suite]: suite } = await import(`./suites/${job.suite}.mjs`);
const { start } = await import(`./engines/${job.engine}.mjs`);
// A run that only checks answers goes through every type once, and not in each of its processes.
const fresh = suite.fresh || (job.repeats === 0 && (job.suite !== "groupby" || job.threads === 1));
const session = await start({ ...job, fresh });
const pid = session.pid ?? process.pid;

/** Native results are freed by finalisers, which need a turn of the event loop. */
async function clear(output) {
  rmSync(output, { force: true });
  await session.release?.();
  if (job.repeats === 0) return;
  globalThis.gc();
  await sleep(10);
}

async function answerTo(question, result, output) {
  const table = question.writes ? { file: output } : await session.inspect(result, output);
  if (table.file) return table;
  if (question.random) return { answer: { exact: { rows: table.rows, columns: table.names.length } } };
  return { answer: await (suite.natural ? naturalDigest(table, question) : digest(table, question.sortedBy)) };
}

async function measure(name) {
  const question = suite.questions[name];
  const output = join(job.scratch, `${job.engine}-${name}.ipc`);
  const repeats = suite.repeats ?? job.repeats;
  const watched = job.engine === "arrowframe" ? question.watched : undefined;
  // With no repeats nothing is being timed.
  const loops = watched ?? (repeats > 0 ? suite.loops : undefined) ?? 1;
  const run = () => session.run(question[job.engine], { ...job.files, output });
  const times = [];
  const levels = [];
  let added;
  await clear(output);
  resetPeak(pid);
  const cached = statusBytes("RssFile", pid);
  for (let spent = 0; ; await clear(output)) {
    const before = process.memoryUsage.rss();
    const started = performance.now();
    const held = [];
    for (let loop = 0; loop < loops; loop++) {
      held.pop();
      held.push(await run());
      if (watched) levels.push(statusBytes("RssAnon", pid));
    }
    times.push((performance.now() - started) / loops);
    added ??= process.memoryUsage.rss() - before;
    if (times.length > 1) spent += loops * times.at(-1);
    // The result is popped so that this suspended function does not keep it alive through the next run.
    if (times.length <= repeats && spent < BUDGET_MS) {
      held.pop();
      continue;
    }
    const outcome = { times, peak: peakResident(pid), added: session.pid ? undefined : added };
    // Linux keeps no peak of anonymous memory. This bounds it, however brief it was.
    outcome.anonymous = outcome.peak - cached;
    if (watched) outcome.growth = Math.max(...levels.slice(loops / 2)) / Math.max(...levels.slice(0, loops / 2));
    return job.check ? { ...outcome, ...(await answerTo(question, held.pop(), output)) } : outcome;
  }
}

for (const name of job.questions) {
  const outcome = await measure(name).catch((error) => ({ error: String(error?.stack ?? error) }));
  await new Promise((resolve) => process.send({ name, outcome }, resolve));
}
await session.close?.();
process.disconnect();
