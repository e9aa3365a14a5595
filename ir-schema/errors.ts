// The error that users see.

/** A fault in the user's input or environment. The command line prints the message with no stack trace. */
export class BindlineError extends Error {
  override readonly name = "BindlineError";

  /** @param where `file`, `file:line` or `file:line:column`, when the fault has a place. */
  constructor(
    message: string,
    readonly where?: string,
  ) {
    super(message);
  }
}
