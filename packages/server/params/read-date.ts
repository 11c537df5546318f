import { Bad } from "../problem.js";
import { toIso } from "./typed-date.js";

// The zone's sign may be a space, which is what an unescaped "+" in a URL becomes.
const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?(?:Z|([+ -])(\d\d)(?::?(\d\d))?)?)?$/i;

/** In UTC unless it names a zone. `new Date` alone would guess, and roll 31 April over. */
export function readDate(text: string): Date | Bad {
  const usual = ISO.exec(text);
  const iso = usual ? text : toIso(text);
  if (iso instanceof Bad) return iso;
  const parts = usual ?? ISO.exec(iso ?? "");
  if (!parts) return new Bad("is not a date. Write it in ISO 8601, such as 2026-03-01");
  const [, year, month, day, time = "00:00", second = "00", fraction = "", sign, hours, minutes] =
    parts;
  const calendarDay = `${year}-${month}-${day}`;
  const zone = sign ? `${sign === "-" ? "-" : "+"}${hours}:${minutes ?? "00"}` : "Z";
  const date = new Date(`${calendarDay}T${time}:${second}.${fraction.padEnd(3, "0")}${zone}`);
  const exists = new Date(`${calendarDay}T00:00Z`).getUTCDate() === Number(day);
  return exists && !Number.isNaN(+date) ? date : new Bad("is a day or a time that does not exist");
}
