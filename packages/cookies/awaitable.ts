/** `node:crypto` answers at once and WebCrypto later. */
export type Awaitable<T> = T | Promise<T>;

/** `then` that waits only for a real promise. A chain of `await`s costs more than a whole merge. */
export function after<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}
