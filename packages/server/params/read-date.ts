import { Bad } from "../problem.js";
import { toAscii } from "./read-number.js";

// Reads a date in ISO 8601, or as people write it. Nothing here asks for a locale or a time zone.

const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );
const WEEKDAYS = "sunday monday tuesday wednesday thursday friday saturday".split(" ");
const MAX_LENGTH = 100;

// The zone's sign may be a space, which is what an unescaped "+" in a URL becomes.
const TIME =
  /(?:t|,? (?:at )?)(\d{1,2})(?=:| ?[ap]\.?m)(?::(\d\d)(:\d\d(?:[.,]\d{1,9})?)?)?(?: ?([ap])\.?m\.?)? ?(?:z|utc|gmt)?(?:([+ -])(\d\d)(?::?(\d\d))?)?(?: \([a-z ]+\))?$/;

interface Day {
  year: string;
  month: number;
  day: number;
}

/** The place of a name that is whole, or cut to three letters or more. */
function findName(names: string[], word: string): number {
  return word.length < 3 ? -1 : names.findIndex((name) => name.startsWith(word));
}

function twoDigits(value: number | string): string {
  return `${value}`.padStart(2, "0");
}

function writeDay({ year, month, day }: Day): string {
  return `${year}-${twoDigits(month)}-${twoDigits(day)}`;
}

function readNumbers([first, second, third]: string[]): Day | Bad {
  if (first!.length === 4) return { year: first!, month: +second!, day: +third! };
  const dayFirst = { year: third!, month: +second!, day: +first! };
  const monthFirst = { year: third!, month: +first!, day: +second! };
  if (monthFirst.month > 12 || monthFirst.month === dayFirst.month) return dayFirst;
  if (dayFirst.month > 12) return monthFirst;
  const meanings = `${writeDay(dayFirst)} or ${writeDay(monthFirst)}`;
  return new Bad(`is ambiguous: the day or the month can come first. Write ${meanings}`);
}

function readDay(words: string[]): Day | Bad | undefined {
  const numbers = words.filter((word) => /^(\d\d?|\d{4})$/.test(word));
  const month = findName(MONTHS, words.find((word) => !numbers.includes(word)) ?? "") + 1;
  if (words.length !== 3 || numbers.length !== (month ? 2 : 3)) return undefined;
  const years = numbers.filter((word) => word.length === 4);
  if (!years.length) {
    return new Bad(
      "is ambiguous: a year of two digits can be 19xx or 20xx, or the day. Write all four",
    );
  }
  if (years.length > 1 || words[1] === years[0]) return undefined;
  if (!month) return readNumbers(numbers);
  return { year: years[0]!, month, day: +numbers.find((word) => word.length < 4)! };
}

function writeTime(parts: RegExpExecArray): string | undefined {
  const [, hour, minute = "00", second = "", half, sign, zoneHours, zoneMinutes = "00"] = parts;
  if (half && (+hour! < 1 || +hour! > 12)) return undefined;
  const hours = half ? (+hour! % 12) + (half === "p" ? 12 : 0) : hour!;
  const zone = sign ? `${sign}${zoneHours}:${zoneMinutes}` : "";
  return `T${twoDigits(hours)}:${minute}${second.replace(",", ".")}${zone}`;
}

/** The text in ISO 8601, a `Bad` if it has two meanings, or `undefined` if it has none. */
function toIso(typed: string): string | Bad | undefined {
  if (typed.length > MAX_LENGTH) return undefined;
  const text = toAscii(typed)
    .toLowerCase()
    .replace(/\s+/g, " ")
    // These are Arabic for "am" and "pm".
    .replace(/\u0635$/, "am")
    .replace(/\u0645$/, "pm");
  const timeParts = TIME.exec(text);
  const time = timeParts ? writeTime(timeParts) : "";
  const words = text
    .slice(0, timeParts?.index)
    .replace(/(\d)(st|nd|rd|th)\b/, "$1")
    .replace(/(\d)([a-z])|([a-z])(\d)/g, "$1$3 $2$4")
    .split(/[ ,./年月日-]+/)
    .filter((word) => word && word !== "of" && word !== "the");
  const weekday = findName(WEEKDAYS, words[0] ?? "");
  const day = readDay(weekday < 0 ? words : words.slice(1));
  if (!day || day instanceof Bad || time === undefined) return day instanceof Bad ? day : undefined;
  if (weekday >= 0 && new Date(writeDay(day)).getUTCDay() !== weekday) {
    return new Bad("names a weekday that is not that day's");
  }
  return writeDay(day) + time;
}

// The zone's sign may be a space, which is what an unescaped "+" in a URL becomes.
const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?(?:Z|([+ -])(\d\d)(?::?(\d\d))?)?)?$/i;

/**
 * Reads a date, in UTC unless it names a zone. `new Date` alone would guess the zone, and roll 31
 * April over into May. With `isDay`, it gives the day that the text names, whatever its time and zone are.
 */
export function readDate(text: string, isDay = false): Date | Bad {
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
  const midnight = new Date(`${calendarDay}T00:00Z`);
  if (midnight.getUTCDate() !== Number(day) || Number.isNaN(+date))
    return new Bad("is a day or a time that does not exist");
  return isDay ? midnight : date;
}
