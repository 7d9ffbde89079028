import { runTasks, type Task } from "@arrowframe/runtime";
import { byteWidth } from "@arrowframe/types";
import {
  alignChunks,
  type Batch,
  type Chunk,
  type Column,
  type FixedChunk,
  keep,
  loadColumns,
  PART_ROWS,
  type Room,
  roomsOf,
  unfilled,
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

interface ProjectInput extends ProgramInput {
  /** For each program, where the values of each batch go. It has none unless they are of fixed width. */
  readonly rooms: readonly Room[][];
}

/** Values that an input already holds are not copied. The room is then cleared, since a neighbour's buffer reaches it. */
function intoRoom(chunk: FixedChunk, room: Uint8Array, inputs: readonly Chunk[]): Chunk {
  const isShared = inputs.some((input) => (input as FixedChunk).values === chunk.values);
  if (isShared) room.fill(0);
  else room.set(chunk.values);
  return isShared ? chunk : { ...chunk, values: room };
}

function projectBatch(
  { programs, batches, rooms }: ProjectInput,
  evaluators: readonly Evaluate[],
  index: number,
): Chunk[] {
  const { start, length, chunks } = batches[index];
  const morsel = { start, length, chunks, active: null };
  const results: Chunk[] = [];
  for (const evaluate of evaluators) {
    const chunk = stored(evaluate(morsel), programs[results.length].type);
    const room = rooms[results.length][index];
    results.push(keep(room ? intoRoom(chunk as FixedChunk, room, chunks) : chunk));
  }
  return results;
}

export const projectTask: Task<ProjectInput, Chunk[]> = {
  name: "project",
  start(input) {
    const evaluators = input.programs.map(compiler(input.numRows));
    return (index) => withScratch(projectBatch, input, evaluators, index);
  },
};

/** The chunks of each program's result. */
export function project(input: ProgramInput): Chunk[][] {
  const { programs, batches, numRows } = input;
  const rooms = programs.map(({ type }) => {
    const width = batches.length > 1 && byteWidth(type);
    return width
      ? roomsOf(
          batches.map(({ length }) => length * width),
          unfilled,
        )
      : [];
  });
  const byBatch = runTasks(projectTask, { programs, batches, numRows, rooms }, batches.length, threadsFor(numRows));
  return programs.map((_, output) => byBatch.map((chunks) => chunks[output]));
}
