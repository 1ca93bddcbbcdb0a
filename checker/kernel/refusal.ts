/** Why the kernel does not accept a proof or a model. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly reason: string,
    /** The id of the step at fault. */
    readonly step?: number,
    /** The hint at fault, as the proof gives it. */
    readonly hint?: number,
  ) {
    super(
      step === undefined ? reason : `step ${step}${hint === undefined ? "" : `, hint ${hint}`}: ${reason}`,
    );
  }
}
