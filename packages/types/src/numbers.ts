/** An integer and its scale as decimal text. */
export function decimalText(value: bigint, scale: number): string {
  if (scale <= 0) return String(value * 10n ** BigInt(-scale));
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, "0");
  return `${value < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Decimal text such as "-1.5e3", as an integer and the power of ten that multiplies it. */
export function parseDecimal(text: string): [digits: bigint, exponent: number] | undefined {
  const match = text.length < 2000 && /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  return [BigInt(`${sign}0${whole}${fraction}`), Number(exponent) - fraction.length];
}

/** How many digits decimal text needs before its point, and after it. Undefined if it is no finite number. */
export function digitsOf(text: string): [whole: number, places: number] | undefined {
  const match = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return undefined;
  const [, whole, fraction = "", exponent = 0] = match;
  const digits = whole + fraction;
  const [first, point] = [digits.search(/[1-9]/), whole.length + Number(exponent)];
  if (first < 0) return [1, 0];
  return [Math.max(0, point - first), Math.max(0, digits.search(/[1-9]0*$/) + 1 - point)];
}

export function halfToNumber(bits: number): number {
  const exponent = (bits >>> 10) & 31;
  const fraction = bits & 1023;
  const size =
    exponent === 31
      ? fraction
        ? Number.NaN
        : Infinity
      : exponent
        ? (1024 + fraction) * 2 ** (exponent - 25)
        : fraction * 2 ** -24;
  return bits & 0x8000 ? -size : size;
}

export function roundHalfToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** The bits of the nearest half-precision float. */
export function numberToHalf(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const size = Math.abs(value);
  if (size >= 65_520) return sign | 0x7c00;
  let exponent = -14;
  while (size >= 2 ** (exponent + 1)) exponent++;
  // A fraction that rounds up to 2048 carries into the exponent by itself.
  return sign | (((exponent + 14) << 10) + roundHalfToEven(size * 2 ** (10 - exponent)));
}

/** The shortest text that reads back as the same float of this width. */
export function floatText(value: number, bitWidth: number): string {
  if (Object.is(value, -0)) return "-0";
  for (let digits = 1; bitWidth < 64 && Number.isFinite(value) && digits < 10; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if ((bitWidth === 32 ? Math.fround(shorter) : halfToNumber(numberToHalf(shorter))) === value)
      return String(shorter);
  }
  return String(value);
}
