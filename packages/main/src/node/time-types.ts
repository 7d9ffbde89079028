export { date32, date64, time, timestamp } from "@arrowframe/types";
export { ArrowTypes } from "@arrowframe/vector";
