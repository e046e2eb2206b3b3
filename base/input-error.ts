/**
 * A fault in what the user gave us. The command prints its message without a stack trace and exits with 2,
 * so the message names the place, the cause and the way out.
 */
export class InputError extends Error {
  override readonly name = "InputError";
}
