// Where today's code may answer otherwise than the last release. `explained` is a phrase of
// docs/upgrading.md. `excuse` gets both answers, and makes them equal in that one respect.

export const DIFFERENCES = [];
