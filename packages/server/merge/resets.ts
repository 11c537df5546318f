import { type Field, findByName } from "../../query/index.js";

/**
 * The fields that a change to the `named` ones resets, among those that are `resettable`.
 * `changes` says whether a field gets another value, by being named or by being reset.
 */
export function findResets<Own extends Field>(
  resettable: Own[],
  named: string[],
  changes: (name: string, reset?: Own) => boolean,
): Own[] {
  const resets: Own[] = [];
  const isCause = (name: string): boolean => {
    const reset = findByName(resets, name);
    return (!!reset || named.includes(name)) && changes(name, reset);
  };
  const isNext = (field: Own): boolean =>
    field.resetOn.some(isCause) && !named.includes(field.name) && !resets.includes(field);
  // One reset can cause another.
  for (let next = resettable.find(isNext); next; next = resettable.find(isNext)) resets.push(next);
  return resets;
}

/** The fields of a child that depend on one of these fields of its parent. */
export function findDependents<Own extends Field>(fields: Own[], changed: string[]): Own[] {
  return fields.filter((field) => field.resetOnParent?.some((name) => changed.includes(name)));
}
