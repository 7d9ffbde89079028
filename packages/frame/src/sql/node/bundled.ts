import { COMPILER } from "../compiler.ts";

/** The SQL compiler, or undefined in a page that has not asked for it. */
export const sqlCompiler = (): typeof COMPILER | undefined => COMPILER;

/** Puts the SQL compiler in the caller's bundle. */
export function bundleSql(): void {}
