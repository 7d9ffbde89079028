// Most browsers have a Temporal of their own, and most data has no decimals, so the asynchronous calls fetch each only
// where it is needed. A failure is reported only when a value is wanted: most of the work needs none.
import type { DataType } from "../data-type.ts";
import { ArrowframeError } from "../errors.ts";
import type * as node from "../node/on-demand.ts";
import { hasType } from "../type-properties.ts";

const known: node.ValueClasses = {};

export const provide: typeof node.provide = (classes) => {
  Object.assign(known, classes);
};

const fetched = (module: Promise<node.ValueClasses>): Promise<void> => module.then(provide, () => {});

function foundTemporal(): node.ValueClasses["Temporal"] {
  known.Temporal ??= (globalThis as node.ValueClasses).Temporal;
  return known.Temporal;
}

export const temporal: typeof node.temporal = () => {
  const found = foundTemporal();
  if (found) return found;
  throw new ArrowframeError(
    "UNSUPPORTED",
    'There is no Temporal here, and its polyfill has not been fetched. Add import "temporal-polyfill/global".',
  );
};

export const decimalClass: typeof node.decimalClass = () => known.Decimal;

export const fetchTemporal: typeof node.fetchTemporal = () =>
  foundTemporal() ? undefined : fetched(import("./temporal-polyfill.ts"));

/** Only a decimal holds both a uint64 and a signed integer, so that is their common type. */
const givesDecimals = (type: DataType): boolean =>
  type.kind === "decimal" || (type.kind === "int" && type.bitWidth === 64 && !type.signed);

export const fetchDecimal: typeof node.fetchDecimal = (fields) =>
  !known.Decimal && fields.some(({ type }) => hasType(type, givesDecimals))
    ? fetched(import("../decimal-class.ts"))
    : undefined;
