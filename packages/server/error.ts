/** A fault in a state's definition or use, or a bad parameter in one of the `read` functions. */
export class StateError extends Error {
  override readonly name = "StateError";
}
