import { useEffect, useRef } from 'react';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import { sameAnnotation, type SpanLabel } from '../../../../src-shared/study/review/review.ts';
import type { Annotation, Session } from '../../../../src-shared/study/session/session.ts';
import { call } from '../../../api/client.ts';
import { t } from '../../../i18n.ts';
import { attempt, notice, notifyError } from '../../../state/notices.ts';
import { edit, stepBack } from '../edit.ts';
import { selectAnnotation, type Selection, selection } from '../selection.ts';

export interface Editing {
  /** Why nothing can be changed; null if it can. */
  refusal: string | null;
  label(label: SpanLabel): void;
  /** Gives the selection, and its annotation if it has one, a new place or other channels. */
  reshape(shape: Span & Pick<Selection, 'channels'>): void;
  remove(): void;
  toggleBad(channel: string): void;
  /** Adds channels to the selection, or takes them out if it has them. */
  toggleChannels(channels: string[]): void;
  step(action: 'undo' | 'redo'): void;
}

const REFUSALS: Partial<Record<Session['status'], string>> = {
  recording: t('This session is being recorded. Annotate it when it has ended.'),
  interrupted: t('This session was interrupted. Resume or end it in Record before annotating.'),
};

export function useEditing(session: Session): Editing {
  const { id, annotations } = session;
  const refusal = REFUSALS[session.status] ?? null;
  const pendingCount = useRef(0);
  useEffect(() => () => selection.set(null), [id]);
  // An undo or the side panel may take the selected annotation away.
  useEffect(() => {
    const selected = selection.get()?.annotation;
    if (selected && pendingCount.current === 0 && !annotations.some((one) => sameAnnotation(one, selected)))
      selection.set(null);
  }, [annotations]);

  const isRefused = (): boolean => {
    if (refusal) notice.set({ tone: 'error', text: refusal });
    return refusal !== null;
  };
  // The selection changes at once, so that a second key builds on the first before the store has answered.
  const replace = (before: Annotation | null, after: Annotation | null): void => {
    if (isRefused() || (before && after && sameAnnotation(before, after))) return;
    if (after) selectAnnotation(after);
    else selection.set(null);
    pendingCount.current++;
    call('review.edit', { id, edits: [{ kind: 'annotation', before, after }] })
      .finally(() => pendingCount.current--)
      .catch((error: unknown) => {
        selection.set(null);
        notifyError(error);
      });
  };
  const reshape: Editing['reshape'] = ({ startSample, sampleCount, channels }) => {
    const annotation = selection.get()?.annotation;
    const shape = { startSample, sampleCount, channels };
    if (annotation) replace(annotation, { ...annotation, ...shape });
    else selection.set(shape);
  };
  return {
    refusal,
    reshape,
    label({ text, isBad }) {
      const selected = selection.get();
      if (!selected) return;
      const { annotation = null, startSample, sampleCount, channels } = selected;
      const kind = annotation?.kind ?? 'manual';
      replace(annotation, { startSample, sampleCount, text, kind, channels, isBad: isBad || undefined });
    },
    remove() {
      const annotation = selection.get()?.annotation;
      if (annotation) replace(annotation, null);
      else selection.set(null);
    },
    toggleBad(channel) {
      const before = session.review.badChannels.includes(channel);
      if (!isRefused()) edit(session, { kind: 'bad-channel', channel, before, after: !before });
    },
    toggleChannels(toggled) {
      const selected = selection.get();
      if (!selected) return;
      const had = selected.channels ?? [];
      const isAdding = toggled.some((name) => !had.includes(name));
      const channels = session.channels.filter((name) =>
        toggled.includes(name) ? isAdding : had.includes(name),
      );
      reshape({
        ...selected,
        channels: channels.length % session.channels.length > 0 ? channels : undefined,
      });
    },
    step(action) {
      if (!isRefused()) attempt(stepBack(session, action));
    },
  };
}
