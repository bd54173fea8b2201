// Reading L as the exact method does, for a face that must check it without loading the method.

export { parseLength } from "../../solvers/exact/decimal";
