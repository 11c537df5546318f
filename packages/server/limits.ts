/** The largest urlencoded body that `load` reads. */
export const MAX_BODY_BYTES = 1024 * 1024;
export const MAX_LIST_ITEMS = 1000;
/** The most keys of a record whose keys are parameters. */
export const MAX_KEYS = 100;
export const MAX_JSON_DEPTH = 32;
export const MAX_BIGINT_DIGITS = 100;
/** The number of requests at once, each in a scope of its own, whose cookies together keep to the budget. */
export const PARALLEL_REQUESTS = 20;
/** The most view cookies that a browser is left with. */
export const MAX_COOKIES = 30;
