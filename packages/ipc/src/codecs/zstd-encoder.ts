import { embedded } from "../generated/zstd-encoder.ts";
import type { Host } from "./host.ts";
import { type Heap, isError, lender, outOfMemory } from "./libzstd.ts";

const PAGE = 2 ** 16;

interface EncoderModule extends Heap {
  _initialize(): void;
  ZSTD_createCCtx(): number;
  ZSTD_compressBound(size: number): number;
  ZSTD_compress_usingDict(
    context: number,
    to: number,
    capacity: number,
    from: number,
    size: number,
    dictionary: number,
    dictionarySize: number,
    level: number,
  ): number;
}

function growTo(memory: WebAssembly.Memory, size: number): boolean {
  try {
    memory.grow(Math.ceil((size - memory.buffer.byteLength) / PAGE));
    return true;
  } catch {
    return false;
  }
}

function startEncoder(host: Host) {
  const stop = (): never => {
    throw outOfMemory(host, "Use a lower level or a smaller batchSize.");
  };
  // The build's imports have minified names: `e` grows the heap, and the others serve only to abort.
  const grow = (size: number): boolean => growTo((module as Heap).memory, size >>> 0);
  const module = host.instantiate<EncoderModule>(embedded, { a: { a: stop, b: stop, c: stop, d: stop, e: grow } });
  if (!module) return undefined;
  module._initialize();
  const context = module.ZSTD_createCCtx() || stop();
  return {
    memory: module.memory,
    encode(input: Uint8Array, level: number, room?: Uint8Array): Uint8Array {
      const capacity = module.ZSTD_compressBound(input.length);
      const from = module.malloc(input.length + capacity) || stop();
      const to = from + input.length;
      new Uint8Array(module.memory.buffer).set(input, from);
      const size = module.ZSTD_compress_usingDict(context, to, capacity, from, input.length, 0, 0, level);
      if (isError(size)) stop();
      const frame = host.copyFrame(new Uint8Array(module.memory.buffer, to, size), room);
      module.free(from);
      return frame;
    },
  };
}

const withEncoder = /* @__PURE__ */ lender(startEncoder);

/** One frame, or undefined where WebAssembly is forbidden. */
export const encodeZstd = (host: Host, input: Uint8Array, level: number, room?: Uint8Array): Uint8Array | undefined =>
  withEncoder(host, (encoder) => encoder.encode(input, level, room));
