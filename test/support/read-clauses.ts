export { readClauses } from "../../bench/common/read-clauses.js";
