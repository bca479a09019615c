/** Errors that are for the user to read. Any other error is a bug, and keeps its stack trace. */

/** A request that cannot be answered, for a reason that the user can act on. */
export class UserError extends Error {}
