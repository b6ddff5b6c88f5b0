/** An SVG path, broken wherever a value is missing. */
export function pathThrough(points: Iterable<readonly [x: number, y: number | null]>): string {
  let [path, isJoined] = ['', false];
  for (const [x, y] of points) {
    const isKnown = y !== null && !Number.isNaN(y);
    if (isKnown) path += `${isJoined ? 'L' : 'M'}${x.toFixed(4)} ${y.toFixed(4)}`;
    isJoined = isKnown;
  }
  return path;
}
