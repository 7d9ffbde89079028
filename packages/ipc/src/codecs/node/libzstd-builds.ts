import { embedded as decoder } from "../../generated/zstd-decoder.ts";
import { embedded as encoder } from "../../generated/zstd-encoder.ts";

export type Build = "encoder" | "decoder";

/** A build of libzstd in embedded, or undefined if it has not arrived. Only the web variant has to wait. */
export const buildOf = (build: Build): string | undefined => (build === "encoder" ? encoder : decoder);

/** Starts to fetch a build. */
export function requestBuild(_build: Build): void {}

/** Resolves once each build that was requested has arrived, or has failed to. */
export const buildsArrived = (): Promise<unknown> | undefined => undefined;

/** Hands over both builds, so that neither needs fetching. */
export function provideBuilds(_builds: Record<Build, string>): void {}
