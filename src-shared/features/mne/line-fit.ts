import { centred, dot, meanOf } from '../../signal/statistics.ts';

export interface LineFit {
  intercept: number;
  slope: number;
  meanSquaredError: number;
  rSquared: number;
}

/** By least squares. */
export function fitLine(x: Float64Array, y: Float64Array): LineFit {
  const [dx, dy] = [centred(x), centred(y)];
  const slope = dot(dx, dy) / dot(dx, dx);
  let squaredError = 0;
  for (let i = 0; i < x.length; i++) squaredError += (dy[i] - slope * dx[i]) ** 2;
  return {
    intercept: meanOf(y) - slope * meanOf(x),
    slope,
    meanSquaredError: squaredError / x.length,
    rSquared: 1 - squaredError / dot(dy, dy),
  };
}
