import type { Task } from "@arrowframe/runtime";
import type { Chunk } from "@arrowframe/vector";
import { excerpt } from "../text/faults.ts";
import { type Grid, splitBlock } from "./cells.ts";
import { convertColumn, type Plan } from "./convert.ts";
import { type Evidence, gatherEvidence, type Inquiry } from "./evidence.ts";
import { type NullSpellings, Nulls } from "./nulls.ts";
import { type CellFault, QUOTED } from "./records.ts";

/** What is wanted of one column. */
export type Order = { readonly column: number } & ({ readonly plan: Plan } | { readonly inquiry: Inquiry });

interface Outcome {
  readonly evidence?: Evidence;
  readonly chunk?: Chunk;
  /** For a plan that finishes later, each cell's offset in the block. */
  readonly offsets?: Int32Array;
  /** The first value that does not fit the plan, quoted. */
  readonly misfit?: { readonly value: string; readonly offset: number };
}

export interface ParsedBlock {
  readonly rows: number;
  readonly length: number;
  readonly lines: number;
  /** One for each order. */
  readonly outcomes: readonly Outcome[];
}

interface CsvJob {
  readonly blocks: readonly Uint8Array[];
  readonly grid: Grid;
  readonly spellings: NullSpellings;
  readonly orders: readonly Order[];
}

/** A fault is given rather than thrown, since it is no fault if the block turns out to begin within quotes. */
export const csvTask: Task<CsvJob, ParsedBlock | CellFault> = {
  name: "csv",
  start({ blocks, grid, spellings, orders }) {
    const nulls = new Nulls(spellings);
    return (index) => {
      const cells = splitBlock(blocks[index], grid);
      if ("problem" in cells) return cells;
      const { bytes, origin, rows, length, lines } = cells;
      const outcomes = orders.map((order): Outcome => {
        if ("inquiry" in order) return { evidence: gatherEvidence(cells, order.column, order.inquiry, nulls) };
        const bounds = cells.column(order.column);
        const chunk = convertColumn(cells, bounds, order.plan, nulls);
        if (!("layout" in chunk))
          return { misfit: { value: excerpt(bytes, chunk.start, chunk.end), offset: chunk.start - origin } };
        if (order.plan.method !== "later") return { chunk };
        return { chunk, offsets: new Int32Array(rows).map((_, row) => (bounds[2 * row] & ~QUOTED) - origin) };
      });
      return { rows, length, lines, outcomes };
    };
  },
};
