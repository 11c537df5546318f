import { CHECKABLE, isShared, type LinkPart, writeField } from "../query/index.js";

/** The query that a GET form needs beside its own inputs, to make a complete link. */
export const hiddenQuery = (state: LinkPart, shown?: readonly unknown[]): string =>
  state.fields
    .map((field) =>
      shown?.includes(field.name)
        ? // An unticked checkbox sends nothing, which would leave its field as it was.
          field.flags & CHECKABLE && writeField(field, "")
        : isShared(field) && (field.resetOn.length ? field.fallback : state.texts[field.name]),
    )
    .filter(Boolean)
    .join("&");
