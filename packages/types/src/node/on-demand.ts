// The classes that values are made with. Code that asks here, and does not import them, keeps them out of a page.
import type { Field } from "../data-type.ts";
import { Decimal } from "../decimal-class.ts";
import { Temporal } from "./temporal.ts";

export interface ValueClasses {
  Temporal?: typeof Temporal;
  Decimal?: typeof Decimal;
}

export const temporal = (): typeof Temporal => Temporal;

/** Undefined in a page that has neither imported nor fetched it. */
export const decimalClass = (): typeof Decimal | undefined => Decimal;

/** Resolves once `temporal` has something to give, or the fetch has failed. Only the web variant has to wait. */
export const fetchTemporal = (): Promise<void> | undefined => undefined;

/** The same for `decimalClass`, if these columns can give a decimal. */
export const fetchDecimal = (_fields: readonly Field[]): Promise<void> | undefined => undefined;

/** Hands over classes, so that they need no fetching. */
export function provide(_classes: ValueClasses): void {}
