import { Volume2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { isPreview } from '../../../../src-shared/api/preview.ts';
import { term } from '../../../../src-shared/messages/message.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { t } from '../../../i18n.ts';
import { play, type Cue } from '../../../state/sounds.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { SheetButton } from '../../course/SheetButton.tsx';
import { useCourse } from '../../course/use-course.ts';
import { FormCard } from './FormCard.tsx';
import { LastVisit } from './LastVisit.tsx';
import type { StepProps } from './step.ts';

const CUES: [Cue, string][] = [
  ['begin', t('A situation begins')],
  ['change', t('Recall begins')],
  ['end', t('Time to rate')],
];

export function ReadyStep({ visit, step }: StepProps<'ready'>): ReactNode {
  const course = useCourse(visit.participant, visit.dataKind);
  const { sounds } = useWorkspace().settings;
  // Only the situations are gone through with closed eyes.
  const needsTones = !visit.state.signalStarted && visit.plan.steps.some(({ trial }) => trial !== null);
  return (
    <FormCard
      visit={visit}
      title={t(term(step.title))}
      action={visit.state.signalStarted ? t('Continue') : t('Start recording')}
      help={step.showsLastVisit && t(term(step.instruction))}
      otherAction={step.showsLastVisit && !isPreview(visit) && <SheetButton course={course} />}
    >
      {step.showsLastVisit ? (
        <LastVisit visit={visit} />
      ) : (
        <div className="stack reading">
          <p className="prompt">{t(term(step.instruction))}</p>
          {needsTones && (
            <p className="muted">
              {sounds ? t('Let them hear the tones first:') : t('The tones are turned off in Settings.')}
            </p>
          )}
          {needsTones && sounds && (
            <div className="row wrap" onMouseDown={(event) => event.preventDefault()}>
              {CUES.map(([cue, text]) => (
                <Button key={cue} icon={Volume2} onClick={() => play(cue)}>
                  {text}
                </Button>
              ))}
            </div>
          )}
        </div>
      )}
    </FormCard>
  );
}
