import { Volume2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../../../components/Button.tsx';
import { type Cue, play } from '../../../state/sounds.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { FormCard } from './FormCard.tsx';
import type { StepProps } from './step.ts';

const CUES: [Cue, string][] = [
  ['begin', 'A situation begins'],
  ['change', 'Recall begins'],
  ['end', 'Time to rate'],
];

export function ReadyStep({ visit, step }: StepProps<'ready'>): ReactNode {
  const { sounds } = useWorkspace().settings;
  // Only the situations are gone through with closed eyes.
  const needsTones = !visit.state.signalStarted && visit.plan.steps.some(({ trial }) => trial !== null);
  return (
    <FormCard
      visit={visit}
      title={step.title}
      action={visit.state.signalStarted ? 'Continue' : 'Start recording'}
    >
      <div className="stack reading">
        <p className="prompt">{step.instruction}</p>
        {needsTones && (
          <p className="muted">
            {sounds ? 'Let them hear the tones first:' : 'The tones are turned off in Settings.'}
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
    </FormCard>
  );
}
