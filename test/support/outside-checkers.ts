export * from "../../bench/common/outside-checkers.js";
