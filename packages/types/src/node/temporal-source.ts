import { Temporal } from "./temporal.ts";

/** The Temporal that values are made with. Code that uses this, and not the import, keeps the polyfill out of a page. */
export const temporal = (): typeof Temporal => Temporal;

/** Resolves once `temporal` has something to give, or the fetch has failed. Only the web variant has to wait. */
export const fetchTemporal = (): Promise<void> | undefined => undefined;

/** Hands over the polyfill, so that it needs no fetching. */
export function provideTemporal(_polyfill: typeof Temporal): void {}
