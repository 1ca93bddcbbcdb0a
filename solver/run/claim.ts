// What a call of a run comes to. Nothing in it is believed until the kernel has checked it.

export type Claim =
  /** The literals that have become true since the run's last model, which is `Run.model`. They are lent. */
  { readonly status: "sat"; readonly changes: Int32Array } | Refuted | { readonly status: "conflict limit" };

export interface Refuted {
  readonly status: "unsat";
  /** The failed assumptions. */
  readonly core: Int32Array;
  /** The clause that negates them. There is none if they are a literal and its negation, or falsify the constraint. */
  readonly id?: number | undefined;
  /** The clauses by which they falsify the constraint, in the order of propagation. */
  readonly hints?: Int32Array | undefined;
}

/** Either the assumptions conflict, or they falsify the constraint that negates the implied literals. */
export interface Propagated {
  readonly implied?: Int32Array;
  readonly refuted: Refuted;
}
