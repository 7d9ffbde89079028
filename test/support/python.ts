import { spawnSync } from "node:child_process";

/** The interpreter that has `test/requirements.txt` installed. Suites that need one are skipped without it. */
export const PYTHON = process.env.ARROWFRAME_PYTHON;

/** pyarrow's threads can abort the interpreter while it shuts down, so a program that has reached its end skips that. */
const LEAVE = "import os, sys; sys.stdout.flush(); os._exit(0)";

/** Runs a Python program and gives what it printed. It must close the files that it writes. */
export function python(program: string, ...args: string[]): string {
  const { status, signal, stdout, stderr, error } = spawnSync(
    PYTHON as string,
    ["-X", "faulthandler", "-c", `${program}\n${LEAVE}`, ...args],
    {
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    },
  );
  if (status !== 0) throw new Error(`Python failed (${signal ?? status}): ${error ?? stderr}`);
  return stdout;
}
