// Calendar days, as YYYY-MM-DD, which sort as text.

const DAY_MS = 24 * 3600 * 1000;

/** On this computer's clock. A time without a zone is local already. */
export function dayOf(time: string | Date): string {
  if (typeof time === 'string' && !/T.*(Z|[+-]\d\d:\d\d)$/.test(time)) return time.slice(0, 10);
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export function daysAfter(day: string, count: number): string {
  return new Date(Date.parse(day) + count * DAY_MS).toISOString().slice(0, 10);
}

export function isDay(text: string): boolean {
  return /^[12]\d{3}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text)) && daysAfter(text, 0) === text;
}
