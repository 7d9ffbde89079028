import { Decompress } from "fzstd";
import { embedded as decoder } from "../../generated/zstd-decoder.ts";
import { embedded as encoder } from "../../generated/zstd-encoder.ts";

export type Build = "encoder" | "decoder";
export type Builds = Partial<Record<Build, string>> & { plain?: typeof Decompress };

/** A build of libzstd, or undefined if it has not arrived. Only the web variant has to wait. */
export const buildOf = (build: Build): string | undefined => (build === "encoder" ? encoder : decoder);

/** The decoder for where WebAssembly is forbidden. */
export const plainDecoder = (): typeof Decompress => Decompress;

/** Starts to fetch a build, and with the decoder the plain one. */
export function requestBuild(_build: Build): void {}

/** Resolves once each build that was requested has arrived, or has failed to. */
export const buildsArrived = (): Promise<unknown> | undefined => undefined;

/** Hands over what would otherwise have to be fetched. */
export function provideBuilds(_builds: Builds): void {}
