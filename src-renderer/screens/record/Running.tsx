import { useEffect, type MouseEvent, type ReactNode } from 'react';
import type { Headset, VisitStatus } from '../../../src-shared/api/types.ts';
import { term } from '../../../src-shared/messages/message.ts';
import { RATING } from '../../../src-shared/study/questionnaires/built-in.ts';
import { attemptOf } from '../../../src-shared/study/run/run-state.ts';
import { Callout } from '../../components/layout/Callout.tsx';
import { DataKindBadge, LostSignal } from '../../components/study/badges.tsx';
import { t } from '../../i18n.ts';
import { useRecorder } from '../../state/recorder.ts';
import { soundIsBlocked } from '../../state/sounds.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { useStore } from '../../store.ts';
import { BatteryLevel } from './BatteryLevel.tsx';
import { Controls } from './Controls.tsx';
import { SensorsButton } from './headset/Sensors.tsx';
import { LivePanel } from './LivePanel.tsx';
import { ParticipantScreenButton } from './ParticipantScreenButton.tsx';
import { RecordedTime } from './RecordedTime.tsx';
import { ArithmeticStep } from './steps/ArithmeticStep.tsx';
import { BreathingStep } from './steps/BreathingStep.tsx';
import { DemographicsStep } from './steps/DemographicsStep.tsx';
import { ExposurePlanStep, ExposureReviewStep } from './steps/exposure-forms.tsx';
import { ExposureStep } from './steps/ExposureStep.tsx';
import { NoteStep } from './steps/NoteStep.tsx';
import { RatingStep } from './steps/RatingStep.tsx';
import { ReadyStep } from './steps/ReadyStep.tsx';
import { ScaleStep } from './steps/ScaleStep.tsx';
import { SituationChoiceStep } from './steps/SituationChoiceStep.tsx';
import { MediaAhead } from './steps/StepMedia.tsx';
import { ConsentStep, DisclosureStep } from './steps/TickStep.tsx';
import { TimedStep } from './steps/TimedStep.tsx';
import { StepStrip } from './StepStrip.tsx';

function Stage({ visit }: { visit: VisitStatus }): ReactNode {
  const step = visit.plan.steps[visit.state.stepIndex];
  switch (step.kind) {
    case 'consent':
      return <ConsentStep visit={visit} step={step} />;
    case 'disclosure':
      return <DisclosureStep visit={visit} step={step} />;
    case 'demographics':
      return <DemographicsStep visit={visit} step={step} />;
    case 'questionnaire':
      return step.questionnaire === RATING.scale.id ? (
        <RatingStep visit={visit} step={step} />
      ) : (
        <ScaleStep visit={visit} step={step} />
      );
    case 'ready':
      return <ReadyStep visit={visit} step={step} />;
    case 'exposure-plan':
      return <ExposurePlanStep visit={visit} step={step} />;
    case 'exposure-review':
      return <ExposureReviewStep visit={visit} step={step} />;
    case 'timed':
      if (step.exposure) return <ExposureStep visit={visit} step={step} />;
      if (step.pacer) return <BreathingStep visit={visit} step={step} />;
      return step.arithmetic ? (
        <ArithmeticStep visit={visit} step={step} />
      ) : (
        <TimedStep visit={visit} step={step} />
      );
    case 'situation-choice':
      return <SituationChoiceStep visit={visit} step={step} />;
    case 'note':
      return <NoteStep visit={visit} step={step} />;
    case 'free':
      return null;
  }
}

/** A box that keeps the focus after a click would take Space, which must pause. */
function releaseClicked({ target }: MouseEvent): void {
  if (target instanceof HTMLInputElement && target.type === 'checkbox') target.blur();
}

export function Running({ visit, headset }: { visit: VisitStatus; headset: Headset | null }): ReactNode {
  const { state, plan } = visit;
  const step = plan.steps[state.stepIndex];
  const isFree = step.kind === 'free';
  const { sensors } = useRecorder();
  const { sounds } = useWorkspace().settings;
  const isSilent = useStore(soundIsBlocked) && sounds && !isFree;
  // The link that led here would take the next Enter for itself.
  useEffect(() => document.querySelector<HTMLElement>('.rail :focus')?.blur(), []);
  return (
    <div className="screen running" onClick={releaseClicked}>
      <header>
        <h1 className="clip">{visit.participant}</h1>
        <DataKindBadge kind={visit.dataKind} />
        {isFree ? (
          <span className="muted grow">{t(term(visit.protocol.title))}</span>
        ) : (
          <StepStrip visit={visit} />
        )}
        <LostSignal gaps={visit.gaps} sampleRateHz={plan.sampleRateHz} />
        {sensors.length > 0 && <SensorsButton isCompact />}
        <BatteryLevel />
        <RecordedTime visit={visit} />
        <ParticipantScreenButton isCompact />
      </header>
      {isSilent && (
        <Callout tone="caution">
          {t('The browser has muted the tones. Click anywhere or press a key to turn them on.')}
        </Callout>
      )}
      <div className="columns">
        <MediaAhead visit={visit}>
          <Stage key={`${state.stepIndex} ${attemptOf(state, step)}`} visit={visit} />
        </MediaAhead>
        {headset && <LivePanel headset={headset} visit={visit} isWide={isFree} />}
      </div>
      <Controls visit={visit} />
    </div>
  );
}
