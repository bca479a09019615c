/** A request that cannot be answered, for a reason that the user can act on. */
export class Refusal extends Error {}
