import type { Annotation } from '../../../src-shared/study/session.ts';
import { named, told } from '../../i18n.ts';

/** A marker or a label may be a lab's own; the core words the rest. */
export function annotationTitle({ kind, text }: Annotation): string {
  return kind === 'marker' || kind === 'manual' ? named(text) : told(text);
}
