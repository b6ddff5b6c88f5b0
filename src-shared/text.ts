export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

export function percent(fraction: number, decimals = 1): string {
  return `${(fraction * 100).toFixed(decimals)}%`;
}

/** `m:ss`, or `h:mm:ss` from an hour on. */
export function clockTime(totalSec: number): string {
  const whole = Math.floor(totalSec);
  const [hours, minutes, seconds] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  const pad = (value: number): string => String(value).padStart(2, '0');
  return hours > 0 ? `${hours}:${pad(minutes)}:${pad(seconds)}` : `${minutes}:${pad(seconds)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Some names, and how many more there are. */
export function listed(names: readonly string[], shownCount = 8): string {
  const more = names.length - shownCount;
  return names.slice(0, shownCount).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
