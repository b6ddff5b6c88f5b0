import type { ReactNode } from 'react';
import { range } from '../../src-shared/numbers.ts';

/** From a deep frown with worried brows, at -1, to a broad smile, at 1. */
function ValenceFace({ mood }: { mood: number }): ReactNode {
  const [halfWidth, cornerY] = [7 + 2.5 * Math.abs(mood), 37 - 3.2 * mood];
  const browTilt = 3.5 * Math.max(0, -mood);
  const browY = 18 - 1.5 * Math.max(0, mood);
  return (
    <>
      <circle cx="33" cy="24" r="1.3" fill="currentcolor" />
      <circle cx="47" cy="24" r="1.3" fill="currentcolor" />
      <path d={`M29 ${browY + browTilt / 3}l7 ${-browTilt}M51 ${browY + browTilt / 3}l-7 ${-browTilt}`} />
      <path d={`M${40 - halfWidth} ${cornerY}q${halfWidth} ${12 * mood} ${2 * halfWidth} 0`} />
    </>
  );
}

/** From closed eyes and a still line in the chest, at 0, to wide eyes and a storm, at 1. */
function ArousalFigure({ stir }: { stir: number }): ReactNode {
  const peaks = 2 + Math.round(6 * stir);
  const wave = range(peaks).map(
    (peak) =>
      `L${24 + (32 * (peak + 0.5)) / peaks} ${73 + (peak % 2 ? 1 : -1) * 12 * stir * Math.sin((Math.PI * (peak + 0.5)) / peaks)}`,
  );
  return (
    <>
      {[33, 47].map((x) =>
        stir === 0 ? (
          <path key={x} d={`M${x - 3.5} 24q3.5 3.5 7 0`} />
        ) : (
          <g key={x}>
            <ellipse cx={x} cy="24" rx={3.2 + 1.6 * stir} ry={5 * stir} strokeWidth="1.4" />
            <circle cx={x} cy="24" r="0.6" fill="currentcolor" />
          </g>
        ),
      )}
      <path d="M35 37h10" />
      <path className="wave" d={`M19 73h5${wave.join('')}L56 73h5`} />
      {stir >= 0.75 && <path className="wave" d="M12 24H7M68 24h5" />}
      {stir === 1 && <path className="wave" d="M15 12l-5-4M65 12l5-4M14 36l-5 3M66 36l5 3" />}
    </>
  );
}

/** One figure of the Self-Assessment Manikin, for a `point` from 1 to 9. */
export function Manikin({ scale, point }: { scale: string; point: number }): ReactNode {
  return (
    <svg className="manikin" viewBox="0 0 80 92" aria-hidden>
      <path className="body" d="M11 89V76c0-13 9-22 22-22h14c13 0 22 9 22 22v13z" />
      <circle className="body" cx="40" cy="27" r="22" />
      {scale === 'valence' ? (
        <ValenceFace mood={(point - 5) / 4} />
      ) : (
        <ArousalFigure stir={(point - 1) / 8} />
      )}
    </svg>
  );
}
