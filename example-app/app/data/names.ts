export const MAX_NAME = 30;

/** A name as a reader tells it from others: without invisible characters and letter case. */
export function asRead(name: string): string {
  return name
    .normalize("NFKC")
    .replace(/[\p{Default_Ignorable_Code_Point}\u2800]/gu, "")
    .trim()
    .toLowerCase();
}

/** Many characters show nothing, so a name needs one of those that are sure to. */
export function isReadable(name: string): boolean {
  return /[\p{L}\p{N}\p{Emoji}]/u.test(asRead(name));
}
