// What the traces and the side panel of Review share.
import type { Span } from '../../../src-shared/signal/signal.ts';
import type { Annotation } from '../../../src-shared/study/session/session.ts';
import { createStore } from '../../store.ts';

export interface Selection extends Span {
  /** Absent for all. */
  channels?: string[];
  /** Set if it is a stored annotation, and not just a stretch that was dragged over. */
  annotation?: Annotation;
}

export const selection = createStore<Selection | null>(null);

/** The suggested artefact that waits for an answer. */
export const suggestion = createStore<Annotation | null>(null);

export const sideTab = createStore<'ratings' | 'annotations' | 'measures'>('ratings');

export function selectAnnotation(annotation: Annotation): void {
  const { startSample, sampleCount, channels } = annotation;
  selection.set({ startSample, sampleCount, channels, annotation });
}
