export { renderLoader as loader } from "../state.server";
export { WithHook as default } from "../WithHook";
