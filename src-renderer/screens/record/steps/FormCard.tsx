import '../../../scales/scales.css';
import './steps.css';
import type { ReactNode } from 'react';
import type { VisitStatus } from '../../../../src-shared/api/types.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { useKeys } from '../../../components/controls/use-keys.ts';
import { t } from '../../../i18n.ts';
import { next } from './step.ts';

interface Props {
  visit: VisitStatus;
  title: string;
  /** Beside the title. */
  aside?: ReactNode;
  /** Which keys fill in the form. */
  help?: ReactNode;
  action?: string;
  otherAction?: ReactNode;
  shortcut?: string;
  onNext?(): void;
  /** For the key, where it may mean something within the form first. */
  onEnter?(): void;
  children: ReactNode;
}

/** The frame of every step that waits for the therapist. */
export function FormCard({
  visit,
  title,
  aside,
  help,
  action = t('Continue'),
  otherAction,
  shortcut = 'Enter',
  onNext = () => next(visit),
  onEnter = onNext,
  children,
}: Props): ReactNode {
  const isPaused = visit.state.status === 'paused';
  useKeys({ [shortcut]: () => onEnter() });
  return (
    <section className="card stage" aria-label={title}>
      <header className="row">
        <h2>{title}</h2>
        {isPaused && <span className="badge caution">{t('Paused')}</span>}
        <span className="muted push figures">{aside}</span>
      </header>
      <div className="stage-body scroll">{children}</div>
      <footer className="row">
        <span className="muted small grow">{help}</span>
        {otherAction}
        <Button look={isPaused ? undefined : 'primary'} shortcut={shortcut} onClick={() => onNext()}>
          {action}
        </Button>
      </footer>
    </section>
  );
}
