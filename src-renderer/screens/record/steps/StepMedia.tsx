// Sound comes from this window. A picture or a video is here too while the participant has no screen of their own.
import { createContext, use, type ReactNode } from 'react';
import type { VisitStatus } from '../../../../src-shared/api/types.ts';
import { type Media } from '../../../../src-shared/study/protocol/media.ts';
import { mediaAhead, mediaNow } from '../../../../src-shared/study/run/exposure.ts';
import { elapsedSec } from '../../../../src-shared/study/run/run-state.ts';
import { call } from '../../../api/client.ts';
import { Callout } from '../../../components/layout/Callout.tsx';
import { t } from '../../../i18n.ts';
import { useLoaded } from '../../../participant/media.ts';
import { Stimulus } from '../../../participant/Stimulus.tsx';
import { attempt } from '../../../state/notices.ts';
import { screenIsOpen } from '../../../state/participant-screen.ts';
import { useStore } from '../../../store.ts';

const Files = createContext<ReturnType<typeof useLoaded>>({});

/** It lasts the whole visit, so that the files of the next steps are ready. Those for the participant's screen are tried here too. */
export function MediaAhead({ visit, children }: { visit: VisitStatus; children: ReactNode }): ReactNode {
  const { plan, state, participant: code } = visit;
  const wanted = mediaAhead(plan, state);
  return (
    <Files value={useLoaded(wanted, (digest) => call('media.read', { code, digest }))}>{children}</Files>
  );
}

export function StepMedia({ visit }: { visit: VisitStatus }): ReactNode {
  const { plan, state } = visit;
  const { stepIndex } = state;
  const [files, hasOwnScreen] = [use(Files), useStore(screenIsOpen)];
  const { seen, heard } = mediaNow(state, plan.steps[stepIndex]);
  if (state.status !== 'active') return null;
  const play = ({ digest, kind, name }: Media): ReactNode => {
    const file = files[digest];
    if (file === null)
      return (
        <Callout tone="error">
          {t('“{name}” is damaged, or of a kind that cannot be played here.', { name })}
        </Callout>
      );
    const report = (atMs: number): void =>
      attempt(call('recording.onset', { stepIndex, isSeen: kind !== 'sound', atMs }));
    return (
      file && (
        <Stimulus
          key={digest}
          kind={kind}
          url={file.url}
          fromSec={elapsedSec(plan, state, 0)}
          onOnset={report}
        />
      )
    );
  };
  return (
    <>
      {heard && play(heard)}
      {seen &&
        (hasOwnScreen && files[seen.digest] !== null ? (
          <p className="muted small">{t('On their screen: {name}', { name: seen.name })}</p>
        ) : (
          <div className="stimulus-room">{play(seen)}</div>
        ))}
    </>
  );
}
