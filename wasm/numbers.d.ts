// AssemblyScript's number types. For tsc they only document what a value holds.
type i32 = number;
type f64 = number;
