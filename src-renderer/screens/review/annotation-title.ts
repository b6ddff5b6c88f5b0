import type { Annotation } from '../../../src-shared/study/session.ts';
import { named, told } from '../../i18n.ts';

/** A marker or a label may be built in or a lab's own. Events and suggestions are the core's words. */
export function annotationTitle({ kind, text }: Annotation): string {
  if (kind === 'external' || kind === 'problem') return text;
  return kind === 'marker' || kind === 'manual' ? named(text) : told(text);
}
