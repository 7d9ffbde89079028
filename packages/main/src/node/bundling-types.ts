export { date32, date64, decimal, time, timestamp, uint64 } from "@arrowframe/types";
export { ArrowTypes } from "@arrowframe/vector";
