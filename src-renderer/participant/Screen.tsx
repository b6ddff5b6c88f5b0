import type { ReactNode } from 'react';
import type { ParticipantView } from '../../src-shared/api/participant-view.ts';
import { link } from '../api/link.ts';
import { t } from '../i18n.ts';
import { useStore } from '../store.ts';
import { Form } from './Form.tsx';
import { HaltButton, StimulusStage } from './Guided.tsx';
import { useLoaded } from './media.ts';
import { Pacer } from './Pacer.tsx';
import { Problem } from './Problem.tsx';
import { readShown, send, view } from './view.ts';
import { Wording } from './Wording.tsx';

function Message({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="message">
      <h1>{title}</h1>
      {children && <p>{children}</p>}
    </div>
  );
}

function Stage({ scene, ahead = [] }: ParticipantView): ReactNode {
  const loaded = useLoaded(ahead, readShown);
  switch (scene.kind) {
    case 'welcome':
      return <Message title={t('Welcome')}>{t('We will begin in a moment.')}</Message>;
    case 'waiting':
      return <Message title={t('One moment, please')} />;
    case 'paused':
      return <Message title={t('A short break')}>{t('There is nothing to do for now.')}</Message>;
    case 'calm':
      return (
        <Message title={t('Take your time')}>{t('It is paused. There is nothing to do for now.')}</Message>
      );
    case 'stimulus':
      return <StimulusStage scene={scene} loaded={scene.seen && loaded[scene.seen.digest]} />;
    case 'pacer':
      return (
        <>
          <Pacer scene={scene} />
          <HaltButton />
        </>
      );
    case 'thanks':
      return <Message title={t('Thank you')}>{t('The session is over.')}</Message>;
    case 'disclosure':
      return (
        <Message title={t('The comparison was not real')}>
          {t(
            'The results of other people were made up, and were always ahead of yours. The time limit was set to be too short. Both were there to cause stress, and say nothing about your ability. Please ask us anything you wish.',
          )}
        </Message>
      );
    case 'instruction':
      return <Wording className="message" text={scene.text} isBuiltIn={scene.isBuiltIn} />;
    case 'cross':
      return (
        <svg className="cross" viewBox="0 0 20 20" role="img" aria-label={t('Look at the cross')}>
          <path d="M10 0v20M0 10h20" />
        </svg>
      );
    case 'form':
      return <Form key={scene.stepIndex} scene={scene} />;
    case 'problem':
      return (
        <Problem scene={scene} onSolve={(value) => void send('solve', { problem: scene.number, value })} />
      );
  }
}

/** These show no heading, but a screen reader needs one. */
const UNTITLED = ['stimulus', 'pacer', 'instruction', 'cross', 'form', 'problem'];

export function Screen(): ReactNode {
  const shown = useStore(view);
  const isLinkDown = useStore(link) === 'down';
  if (!shown) return null;
  return (
    <main className="participant">
      {UNTITLED.includes(shown.scene.kind) && !isLinkDown && (
        <h1 className="hidden-label">{t('Your screen')}</h1>
      )}
      {isLinkDown ? (
        <Message title={t('One moment, please')}>{t('This screen has lost its connection.')}</Message>
      ) : (
        <Stage {...shown} />
      )}
      {shown.dataKind === 'simulated' && <p className="data-kind">{t('Simulated signal')}</p>}
      {shown.dataKind === 'replayed' && <p className="data-kind">{t('Replayed signal')}</p>}
    </main>
  );
}
