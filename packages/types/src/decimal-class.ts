// On the web this is a chunk of its own.
import { Decimal as BaseDecimal } from "decimal.js";

export const Decimal: typeof BaseDecimal = BaseDecimal.clone({
  defaults: true,
  precision: 160,
  toExpNeg: -80,
  toExpPos: 80,
});
