import { provide } from "./node/on-demand.ts";
import { Temporal } from "./node/temporal.ts";

/**
 * Puts the polyfill in the caller's bundle, for calls that cannot wait for it. Use it in a module that holds nothing
 * else: esbuild has a page load whatever a module imports, as soon as any part of that module is used.
 */
export const bundleTemporal = (): void => provide({ Temporal });

/** Gives `value` back. A bundler keeps the call, and with it the polyfill, only if the result is used. */
export function withTemporal<Value>(value: Value): Value {
  bundleTemporal();
  return value;
}
