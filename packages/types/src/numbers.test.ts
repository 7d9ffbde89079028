import { Decimal } from "decimal.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { digitsOf } from "./numbers.ts";

test("the digits of decimal text are counted as decimal.js counts them", () => {
  const texts = fc.stringMatching(/^-?([015]{1,5}(\.[015]{0,5})?|\.[015]{1,5})(e[+-]?\d{1,2})?$/);
  fc.assert(
    fc.property(texts, (text) => {
      const number = new Decimal(text);
      expect(digitsOf(text)).toEqual([Math.max(0, number.e + 1), number.decimalPlaces()]);
    }),
    { numRuns: 2000 },
  );
});

test.each(["NaN", "-Infinity", ".", ""])("%j has no digits", (text) => {
  expect(digitsOf(text)).toBeUndefined();
});
