import { instantiate, once } from "@arrowframe/runtime";
import { embedded } from "../generated/lz4.ts";

/** Codes single LZ4 blocks of at most 4 MiB. */
export interface BlockCoder {
  /** The result is valid until the next call. */
  encode(input: Uint8Array): Uint8Array;
  /** Writes after the first `history` bytes of `window`, at most 64 KiB. Gives how much, or -1 for a damaged block. */
  decode(block: Uint8Array, window: Uint8Array, history: number): number;
}

interface Lz4Module {
  memory: WebAssembly.Memory;
  encode(start: number, end: number, to: number): number;
  decode(from: number, end: number, history: number, to: number, limit: number): number;
}

const PAGE = 2 ** 16;
/** A block, its history, and room for copies that overrun. Pages that are never touched cost nothing. */
const AREA = 2 ** 22 + 2 * PAGE;
const INPUT = 2 * PAGE;
const OUTPUT = INPUT + AREA;

function webAssemblyBlockCoder(): BlockCoder | undefined {
  const module = instantiate<Lz4Module>(embedded);
  if (!module) return undefined;
  const memory = new Uint8Array(module.memory.buffer);
  return {
    encode(input) {
      memory.set(input, INPUT);
      return memory.subarray(OUTPUT, module.encode(INPUT, INPUT + input.length, OUTPUT));
    },
    decode(block, window, history) {
      memory.set(block, INPUT);
      memory.set(window.subarray(0, history), OUTPUT);
      const start = OUTPUT + history;
      const end = module.decode(INPUT, INPUT + block.length, OUTPUT, start, OUTPUT + window.length);
      if (end === 0) return -1;
      window.set(memory.subarray(start, end), history);
      return end - start;
    },
  };
}

/** Undefined where WebAssembly is forbidden. */
export const compiledLz4: () => BlockCoder | undefined = once(webAssemblyBlockCoder);
