import type { MessagePort } from "node:worker_threads";
import { ArrowframeError, type ErrorCode } from "@arrowframe/types";
import type { Packed } from "../marshal.ts";

/** A worker's entry in the pool's `health` array. */
export const LOADING = -1;
export const STARTING = 0;
export const READY = 1;
export const DIED = 2;
export const NEVER_STARTED = 3;

export interface SupervisorData {
  readonly script: string;
  readonly ports: MessagePort[];
  readonly health: Int32Array;
}

export interface WorkerData {
  readonly slot: number;
  readonly port: MessagePort;
  readonly health: Int32Array;
}

/** In a job's `control` array: the next unclaimed index, then a flag per worker that is set while it takes part. */
export const NEXT = 0;
export const BUSY = 1;

export interface Job {
  readonly task: string;
  readonly count: number;
  readonly control: Int32Array;
  readonly input: Packed;
}

export interface Failure {
  readonly index: number;
  readonly error: unknown;
}

/** What one thread did for a job. */
export interface Share {
  readonly outputs: [index: number, output: unknown][];
  readonly failure?: Failure;
}

export interface Reply {
  readonly outputs?: Packed;
  readonly failure?: Failure & { readonly code?: ErrorCode };
}

/** Claims and runs indices until none is left. A failure ends the job for every thread. */
export function takeShare(control: Int32Array, count: number, start: () => (index: number) => unknown): Share {
  const outputs: Share["outputs"] = [];
  let run: ((index: number) => unknown) | undefined;
  for (let index = Atomics.add(control, NEXT, 1); index < count; index = Atomics.add(control, NEXT, 1)) {
    try {
      run ??= start();
      outputs.push([index, run(index)]);
    } catch (error) {
      Atomics.store(control, NEXT, count);
      return { outputs, failure: { index, error } };
    }
  }
  return { outputs };
}

/** Structured cloning drops an error's class and code, so the code travels beside it. */
export function sendFailure({ index, error }: Failure): Reply["failure"] {
  return { index, error, code: error instanceof ArrowframeError ? error.code : undefined };
}

export function receiveFailure({ index, error, code }: NonNullable<Reply["failure"]>): Failure {
  return { index, error: code ? new ArrowframeError(code, (error as Error).message) : error };
}
