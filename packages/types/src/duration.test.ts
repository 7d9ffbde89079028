import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import { expect, test } from "vitest";
import { parseDuration } from "./duration.ts";

function byTemporal(text: string) {
  const [years, months, weeks, days, hours, minutes, seconds, milli, micro, nano] = (
    [
      "years",
      "months",
      "weeks",
      "days",
      "hours",
      "minutes",
      "seconds",
      "milliseconds",
      "microseconds",
      "nanoseconds",
    ] as const
  ).map((unit) => BigInt(Temporal.Duration.from(text)[unit]));
  const nanoseconds = ((((hours * 60n + minutes) * 60n + seconds) * 1000n + milli) * 1000n + micro) * 1000n + nano;
  return { years, months, weeks, days, nanoseconds };
}

function outcome(parse: (text: string) => object, text: string): object | string {
  try {
    return parse(text);
  } catch (error) {
    return (error as Error).name;
  }
}

test.each([
  ...["P1Y2M3W4DT5H6M7.000000008S", "-P1DT1,5H", "+pt0.5m", "PT0S", "P4294967295Y", "PT9007199254740991S"],
  ...[
    "",
    "P",
    "PT",
    "P1DT",
    "1D",
    "P1",
    "P1.5D",
    "PT1.5H1M",
    "PT1.S",
    "PT0.1234567891S",
    "P1M1Y",
    "P-1D",
    " P1D",
    "P1D\n",
  ],
  ...["P4294967296M", "PT9007199254740992S", "P104249991375D"],
])("%j is read or refused as Temporal does", (text) => {
  expect(outcome(parseDuration, text)).toEqual(outcome(byTemporal, text));
});

test("any choice of units is read or refused as Temporal does", () => {
  const count = fc.tuple(fc.nat(), fc.constantFrom("", "", "", ".5", ",123456789")).map((parts) => parts.join(""));
  const units = (letters: string) =>
    fc
      .tuple(
        ...[...letters].map((letter) =>
          fc.oneof(
            fc.constant(""),
            count.map((text) => text + letter),
          ),
        ),
      )
      .map((parts) => parts.join(""));
  const texts = fc.tuple(fc.constantFrom("P", "-P"), units("YMWD"), fc.constantFrom("T", "T", ""), units("HMS"));
  fc.assert(
    fc.property(texts, (parts) => {
      expect(outcome(parseDuration, parts.join(""))).toEqual(outcome(byTemporal, parts.join("")));
    }),
    { numRuns: 2000 },
  );
});
