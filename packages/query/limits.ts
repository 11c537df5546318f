/** The longest cookie line that the browser writes as an inbox. */
export const INBOX_LIMIT = 1000;
