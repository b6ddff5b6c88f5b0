import { type CSSProperties, memo, type PointerEvent, type ReactNode, useEffect, useRef } from 'react';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { phaseTitle } from '../../../components/study/format.ts';
import { t } from '../../../i18n.ts';
import { currentPalette, phaseToken } from '../../../plots/palette.ts';
import { annotationToken } from '../../../plots/trace-overlays.ts';
import { useStore } from '../../../store.ts';
import { theme } from '../../../state/theme.ts';

const [WIDTH, HEIGHT] = [1400, 28];

function place({ startSample, sampleCount }: Span, total: number): CSSProperties {
  return { left: `${(100 * startSample) / total}%`, width: `${(100 * sampleCount) / total}%` };
}

/** Gaps cross the strip, bad spans hang from its top, and other annotations stand on its foot. Paging redraws none. */
const Contents = memo(function Contents({ session, total }: { session: Session; total: number }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const themeName = useStore(theme);
  useEffect(() => {
    const context = canvas.current!.getContext('2d')!;
    const palette = currentPalette();
    const mark = ({ startSample, sampleCount }: Span, colour: string, top: number, height: number): void => {
      context.fillStyle = colour;
      context.fillRect(
        (WIDTH * startSample) / total,
        top,
        Math.max(3, (WIDTH * sampleCount) / total),
        height,
      );
    };
    context.clearRect(0, 0, WIDTH, HEIGHT);
    for (const gap of session.gaps) mark(gap, palette[gap.sampleCount > 0 ? 'danger' : 'line'], 0, HEIGHT);
    for (const note of session.annotations.filter(({ kind }) => kind !== 'problem'))
      mark(note, palette[annotationToken(note)], note.isBad ? 0 : HEIGHT - 7, 7);
  }, [session, total, themeName]);
  return (
    <>
      {session.phases.map((phase, index) => (
        <div
          key={index}
          className="phase"
          title={phaseTitle(phase)}
          style={{ ...place(phase, total), background: `var(--${phaseToken(phase.name)})` }}
        >
          {phase.name === 'recitation' && phase.complete && phase.trial}
        </div>
      ))}
      <canvas ref={canvas} width={WIDTH} height={HEIGHT} />
    </>
  );
});

interface Props {
  session: Session;
  page: Span;
  onMove(startSample: number): void;
}

/** The whole session in one strip, with the page as a frame that can be dragged. */
export function Overview({ session, page, onMove }: Props): ReactNode {
  const total = Math.max(session.sampleCount, page.sampleCount);
  const follow = ({ currentTarget, clientX }: PointerEvent): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    onMove(((clientX - left) / width) * total - page.sampleCount / 2);
  };
  return (
    <div
      className="overview"
      role="slider"
      tabIndex={0}
      aria-label={t('Position in the session')}
      aria-valuemin={0}
      aria-valuemax={total / session.sampleRateHz}
      aria-valuenow={page.startSample / session.sampleRateHz}
      aria-valuetext={clockTime(page.startSample / session.sampleRateHz)}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        follow(event);
      }}
      onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && follow(event)}
    >
      <Contents session={session} total={total} />
      <div className="frame" style={place(page, total)} />
    </div>
  );
}
