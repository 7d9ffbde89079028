/** Only the last of the clock's units may have a fraction, which the lookahead after each says. */
const ISO_DURATION =
  /^([+-]?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?=.)(?:(\d+(?:[.,]\d{1,9}(?=H$))?)H)?(?:(\d+(?:[.,]\d{1,9}(?=M$))?)M)?(?:(\d+(?:[.,]\d{1,9})?)S)?)?$/i;

/** A count such as "1.5", in thousand-millionths. */
function billionths(count = "0"): bigint {
  const [whole, fraction = ""] = count.split(/[.,]/);
  return BigInt(whole + fraction.padEnd(9, "0"));
}

/**
 * Reads ISO 8601 text such as "P1DT12H" as `Temporal.Duration.from` does. An expression may be written with one before a
 * page has any Temporal.
 */
export function parseDuration(text: string): Record<"years" | "months" | "weeks" | "days" | "nanoseconds", bigint> {
  const match = ISO_DURATION.exec(text);
  if (!match) throw new RangeError('It is not an ISO 8601 duration such as "P1DT12H"');
  const [years, months, weeks, days] = match.slice(2, 6).map((count = "0") => BigInt(count));
  const nanoseconds = (billionths(match[6]) * 60n + billionths(match[7])) * 60n + billionths(match[8]);
  if ((years | months | weeks) >= 2 ** 32 || days * 86_400n + nanoseconds / 1_000_000_000n >= 2 ** 53)
    throw new RangeError("The duration is too long");
  const sign = match[1] === "-" ? -1n : 1n;
  return {
    years: sign * years,
    months: sign * months,
    weeks: sign * weeks,
    days: sign * days,
    nanoseconds: sign * nanoseconds,
  };
}
