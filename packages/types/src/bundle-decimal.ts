import { Decimal } from "./decimal-class.ts";
import { provide } from "./node/on-demand.ts";

/** As `bundleTemporal`, for decimal.js. */
export const bundleDecimal = (): void => provide({ Decimal });

/** As `withTemporal`, for decimal.js. */
export function withDecimal<Value>(value: Value): Value {
  bundleDecimal();
  return value;
}
