import { runTasks, type Task } from "@arrowframe/runtime";
import {
  alignChunks,
  type Batch,
  type Chunk,
  type Column,
  keep,
  loadColumns,
  PART_ROWS,
  withScratch,
} from "@arrowframe/vector";
import type { Evaluate } from "../functions/function.ts";
import { stored } from "../kernels/forms.ts";
import { threadsFor } from "../kernels/morsels.ts";
import type { Program } from "./bound.ts";
import { compiler } from "./compile.ts";

export interface ProgramInput {
  readonly programs: readonly Program[];
  readonly batches: readonly Batch[];
  readonly numRows: number;
}

export function programInput(programs: readonly Program[], columns: readonly Column[], numRows: number): ProgramInput {
  return { programs, batches: alignChunks(loadColumns(columns), numRows, PART_ROWS), numRows };
}

function projectBatch(
  { start, length, chunks }: Batch,
  programs: readonly Program[],
  evaluators: readonly Evaluate[],
): Chunk[] {
  const morsel = { start, length, chunks, active: null };
  const results: Chunk[] = [];
  for (const evaluate of evaluators) results.push(keep(stored(evaluate(morsel), programs[results.length].type)));
  return results;
}

export const projectTask: Task<ProgramInput, Chunk[]> = {
  name: "project",
  start({ programs, batches, numRows }) {
    const evaluators = programs.map(compiler(numRows));
    return (index) => withScratch(projectBatch, batches[index], programs, evaluators);
  },
};

/** The chunks of each program's result. */
export function project(input: ProgramInput): Chunk[][] {
  const byBatch = runTasks(projectTask, input, input.batches.length, threadsFor(input.numRows));
  return input.programs.map((_, output) => byBatch.map((chunks) => chunks[output]));
}
