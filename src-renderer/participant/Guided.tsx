import type { ReactNode } from 'react';
import type { StimulusScene } from '../../src-shared/api/participant-view.ts';
import { Button } from '../components/controls/Button.tsx';
import { useKeys } from '../components/controls/use-keys.ts';
import { t } from '../i18n.ts';
import type { Loaded } from './media.ts';
import { RatingPad } from './RatingPad.tsx';
import { Stimulus } from './Stimulus.tsx';
import { send } from './view.ts';
import { Wording } from './Wording.tsx';

/** The participant's own way out. Space too, as a browser in full screen keeps Esc for itself. */
export function HaltButton(): ReactNode {
  const halt = (): void => void send('halt', undefined);
  useKeys({ ' ': halt, Escape: halt });
  return (
    <Button className="halt" shortcut="Space" onClick={halt}>
      {t('I need to stop')}
    </Button>
  );
}

export function StimulusStage({
  scene,
  loaded,
}: {
  scene: StimulusScene;
  loaded?: Loaded | null;
}): ReactNode {
  const { stepIndex, seen, fromSec, instruction, rating } = scene;
  return (
    <>
      <div className="stimulus-room">
        {seen && loaded && (
          <Stimulus
            key={`${stepIndex} ${seen.digest}`}
            kind={seen.kind}
            url={loaded.url}
            fromSec={fromSec}
            onOnset={(atMs) => void send('onset', { stepIndex, isSeen: true, atMs })}
          />
        )}
        {instruction && <Wording className="message" {...instruction} />}
      </div>
      {rating && (
        <RatingPad
          isQuiet
          isAsked={rating.isAsked}
          onRate={(value) => void send('rate', { stepIndex, value })}
        />
      )}
      <HaltButton />
    </>
  );
}
