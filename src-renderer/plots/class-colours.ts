const TWO = ['normal', 'severe'];
const FOUR = ['normal', 'light', 'moderate', 'severe'];

/** Hues by the golden angle, so that neighbours in a list differ most. */
function indexColour(index: number): string {
  return `oklch(62% 0.14 ${(200 + 137.5 * index) % 360})`;
}

/** Green to red is only for classes that rise. */
export function classColour(label: number, classCount: number, isOrdered: boolean): string {
  const levels = classCount === 2 ? TWO : classCount === 4 ? FOUR : null;
  return levels && isOrdered ? `var(--level-${levels[label]})` : indexColour(label);
}
