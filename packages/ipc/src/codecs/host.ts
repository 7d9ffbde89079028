import { instantiate } from "@arrowframe/runtime";
import { ArrowframeError } from "@arrowframe/types";
import { copyFrame } from "./frame-writer.ts";
import { compiledLz4 } from "./lz4-compiled.ts";

/**
 * What the coders that a page fetches need of the rest of the package. Were they to import it, a bundler would split the
 * page's own code into chunks to share with them, which compress worse.
 */
export const host = { ArrowframeError, instantiate, copyFrame, compiledLz4 };
export type Host = typeof host;
