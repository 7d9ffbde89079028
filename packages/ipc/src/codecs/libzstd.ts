// What the two WebAssembly builds of libzstd share. scripts/libzstd.mjs embeds them, without their JavaScript glue.
import type { ArrowframeError } from "@arrowframe/types";
import type { Host } from "./host.ts";

/** WebAssembly memory never shrinks, so an instance that has grown past this is dropped after use. */
const KEPT_MEMORY = 2 ** 26;

/** libzstd returns its error numbers negated. */
export const isError = (result: number): boolean => result < 0 && result > -120;

export interface Heap {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  free(address: number): void;
}

export const outOfMemory = (host: Host, advice: string): ArrowframeError =>
  new host.ArrowframeError("LIMIT_EXCEEDED", `Zstandard ran out of WebAssembly memory. ${advice}`);

/**
 * Lends an instance that is started on first need, and gives undefined where none can start. An instance that threw is
 * in mid-frame, so it is not kept.
 */
export function lender<Instance extends { memory: WebAssembly.Memory }>(start: (host: Host) => Instance | undefined) {
  let kept: Instance | undefined;
  let available = true;
  return <Result>(host: Host, use: (instance: Instance) => Result): Result | undefined => {
    const instance = kept ?? (available ? start(host) : undefined);
    kept = undefined;
    available = instance !== undefined;
    if (!instance) return undefined;
    const result = use(instance);
    if (instance.memory.buffer.byteLength <= KEPT_MEMORY) kept = instance;
    return result;
  };
}
