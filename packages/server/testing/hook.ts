import { byId, statesIn, toInboxView, writeInbox } from "../../query/index.js";

/** A view's state as the hook gets it, with the loader's values as its `view`. */
export function inBrowser({ loaderData }) {
  const [state] = statesIn(JSON.parse(JSON.stringify(loaderData)));
  return { ...state, view: byId(state.fields, (field) => field.loaded) };
}

/** The inbox in which the hook would hand a view back, with its personal fields. It is absent if that is too large. */
export function inboxOf(view) {
  const state = inBrowser(view);
  const personal = byId(state.fields, (field) => !field.shared && field.loaded);
  const inbox = writeInbox(state, { ...toInboxView(state, state.view), ...personal }, state.view);
  return inbox === undefined ? undefined : `${state.cookie[0]}~in=${inbox}`;
}
