import type { AnyTask } from "@arrowframe/runtime";
import { groupedTasks } from "./aggregates/grouped.ts";
import { aggregateRunTask } from "./aggregates/streaming.ts";
import { projectTask } from "./expr/project.ts";
import { probeTask } from "./join/match-keys.ts";
import { pairsTasks } from "./join/pairs.ts";
import { rankKeysTask } from "./join/ranks.ts";
import { keyBoundsTask } from "./keys/codes.ts";
import { groupRowsTasks } from "./keys/group-rows.ts";
import { groupingTasks } from "./keys/grouping.ts";
import { partitionTasks } from "./keys/partition.ts";
import { sortedTasks } from "./keys/sorted.ts";
import { filterTask } from "./operators/filter.ts";
import { rowsUpToTask } from "./operators/top-k.ts";
import { sortRangesTask, spreadTask } from "./sort/radix.ts";
import { sortWordsTask } from "./sort/words.ts";
import { windowRangeTask } from "./windows/apply.ts";

/** Everything that the engine may ask of a worker. */
export const frameTasks: readonly AnyTask[] = [
  ...groupedTasks,
  ...groupingTasks,
  ...groupRowsTasks,
  ...pairsTasks,
  ...partitionTasks,
  ...sortedTasks,
  aggregateRunTask,
  filterTask,
  keyBoundsTask,
  probeTask,
  rankKeysTask,
  projectTask,
  rowsUpToTask,
  sortRangesTask,
  spreadTask,
  sortWordsTask,
  windowRangeTask,
];
