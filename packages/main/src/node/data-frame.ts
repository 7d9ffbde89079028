export { DataFrame } from "@arrowframe/frame";
