import type { CSSProperties, PointerEvent, ReactNode } from 'react';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { phaseTitle } from '../../../components/format.ts';
import { phaseToken } from '../../../plots/palette.ts';

interface Props {
  session: Session;
  page: Span;
  onMove(startSample: number): void;
}

/** The whole session in one strip, with the page as a frame that can be dragged. */
export function Overview({ session, page, onMove }: Props): ReactNode {
  const total = Math.max(session.sampleCount, page.sampleCount);
  const place = ({ startSample, sampleCount }: Span): CSSProperties => ({
    left: `${(100 * startSample) / total}%`,
    width: `${(100 * sampleCount) / total}%`,
  });
  const follow = ({ currentTarget, clientX }: PointerEvent): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    onMove(((clientX - left) / width) * total - page.sampleCount / 2);
  };
  return (
    <div
      className="overview"
      role="slider"
      tabIndex={0}
      aria-label="Position in the session"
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
      {session.phases.map((phase, index) => (
        <div
          key={index}
          className="phase"
          title={phaseTitle(phase)}
          style={{ ...place(phase), background: `var(--${phaseToken(phase.name)})` }}
        >
          {phase.name === 'recitation' && phase.complete && phase.trial}
        </div>
      ))}
      {session.gaps.map((gap, index) => (
        <div
          key={index}
          className={gap.sampleCount > 0 ? 'gap' : 'join'}
          title={gap.reason}
          style={place(gap)}
        />
      ))}
      {session.annotations.map((note, index) => (
        <div key={index} className="note" title={note.text} style={place(note)} />
      ))}
      <div className="frame" style={place(page)} />
    </div>
  );
}
