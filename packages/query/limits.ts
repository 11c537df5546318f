/** The longest cookie line that the browser writes as an inbox. */
export const INBOX_LIMIT = 1000;

// Safari throws past 100 history writes in 30 seconds. One every 400 ms, after a burst that may
// use up 8 seconds' worth, makes 96.
export const WRITE_INTERVAL = 400;
export const WRITE_BURST = 8000;
