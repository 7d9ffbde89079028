import type * as node from "../node/allocator.ts";

export const preferHugePages: typeof node.preferHugePages = () => {};

export const discarder: typeof node.discarder = () => undefined;

export const unfilledBuffer: typeof node.unfilledBuffer = (bytes) => new ArrayBuffer(bytes);
