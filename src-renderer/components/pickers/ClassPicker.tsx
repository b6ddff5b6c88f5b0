import type { ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { t } from '../../i18n.ts';
import { change, choices, classesFor } from '../../state/experiment.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { useStore } from '../../store.ts';
import { Checkbox } from '../controls/fields.tsx';
import { CloseFooter, Dialog } from '../dialogs/Dialog.tsx';

export function useClasses(sessions: readonly Session[]): ReturnType<typeof classesFor> {
  return classesFor(sessions, useStore(choices));
}

/** Which annotations serve as classes. */
export function ClassPicker({ sessions }: { sessions: readonly Session[] }): ReactNode {
  const { texts, classes } = useClasses(sessions);
  return (
    <div className="tick-grid" role="group" aria-label={t('Classes')}>
      {texts.map((text) => (
        <Checkbox
          key={text}
          checked={classes.includes(text)}
          onChange={(isClass) =>
            change({ isClass: new Map(choices.get().isClass).set(text.toLowerCase(), isClass) })
          }
        >
          <span className="clip" title={t(term(text))}>
            {t(term(text))}
          </span>
        </Checkbox>
      ))}
    </div>
  );
}

export function ClassesDialog({ onClose }: { onClose(): void }): ReactNode {
  const { sessions } = useWorkspace();
  return (
    <Dialog title={t('Labels to use as classes')} onClose={onClose}>
      <p className="muted">
        {t('Any span that is not bad can be a class, whether it was marked in Review or imported.')}
      </p>
      <ClassPicker sessions={sessions} />
      <CloseFooter title={t('Done')} onClose={onClose} />
    </Dialog>
  );
}
