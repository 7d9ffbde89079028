// A chunk of its own, with no more of fzstd than is used.
export { Decompress } from "fzstd";
