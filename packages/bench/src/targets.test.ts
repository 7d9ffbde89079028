import { expect, test } from "vitest";
import { assess } from "./targets.mjs";

const result = (faults) => ({
  suite: "tpch",
  question: "t1",
  faults,
  engines: { arrowframe: { warm: 1 }, duckdb: { warm: 2 } },
});

test("a target is not met if one of its questions failed, however fast the others were", () => {
  expect(assess([result([])], 0)).toMatchObject([{ value: 0.5, met: true }]);
  expect(assess([result([]), result(["differs"])], 0)).toMatchObject([{ value: 0.5, met: false }]);
});
