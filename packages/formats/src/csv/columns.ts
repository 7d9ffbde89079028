/** Finishes the columns of a block on the caller's thread. */
import { type ArrowframeError, quote, typeName } from "@arrowframe/types";
import {
  type BinaryChunk,
  type Chunk,
  Column,
  isValid,
  recode,
  Table,
  textReader,
  type ValueOptions,
} from "@arrowframe/vector";
import { parseAs, refusedNull } from "../text/declared.ts";
import type { Dialect } from "./dialect.ts";
import type { Block } from "./parser.ts";
import type { PlannedColumn } from "./survey.ts";
import type { Order } from "./task.ts";

export const ordersFor = (columns: readonly PlannedColumn[], { names }: Dialect): Order[] => {
  const positions = new Map(names.map((name, index) => [name, index]));
  return columns.map(({ field, plan }) => ({ column: positions.get(field.name) as number, plan }));
};

function misfitProblem({ field, plan, declared }: PlannedColumn, value: string): string {
  const hint =
    plan.unproven && plan.method !== "text" ? ", or its meaning depends on the decimal or dateOrder option" : "";
  if (declared) return `${value} does not fit ${typeName(field.type)}, which the schema option gives${hint}.`;
  const sampled = plan.method === "nothing" ? "had no values" : `was ${typeName(field.type)}`;
  return `${value} does not fit the column, which ${sampled} in the rows that were sampled${hint}. Give its type in the schema option, or raise sampleBytes.`;
}

/** The chunk for the block's order at `index`, or the error about its first value that does not fit. */
export function chunkOf(
  block: Block,
  index: number,
  column: PlannedColumn,
  values: ValueOptions,
): Chunk | ArrowframeError {
  const { chunk, offsets, misfit } = block.outcomes[index];
  const { field, plan } = column;
  const refuse = (offset: number, problem: string): ArrowframeError =>
    block.locate(offset, block.orders[index].column)("INVALID_VALUE", problem);
  if (misfit || !chunk) return refuse(misfit?.offset ?? 0, misfitProblem(column, misfit?.value ?? ""));
  const refusal = refusedNull(field, chunk);
  if (refusal) return refusal;
  const { type } = field;
  if (plan.method !== "later")
    return plan.method === "text" ? recode([chunk], { kind: "utf8", variant: "regular" }, type)[0] : chunk;
  const read = textReader(chunk as BinaryChunk, true);
  const texts = Array.from({ length: chunk.length }, (_, row) => (isValid(chunk.validity, row) ? read(row) : null));
  const built = parseAs(texts, type, { ...plan, registry: values.registry });
  return typeof built === "number"
    ? refuse(offsets?.[built] ?? 0, misfitProblem(column, quote(texts[built] ?? "")))
    : built;
}

/** `chunks` has a list for each column. */
export function tableOfColumns(
  columns: readonly PlannedColumn[],
  chunks: readonly (readonly Chunk[])[],
  rows: number,
  values: ValueOptions,
): Table {
  const kept = columns.flatMap(({ field, dropped }, index) =>
    dropped ? [] : Column.of(field, chunks[index] ?? [], values),
  );
  return new Table(kept, undefined, rows);
}
