// The scheme `annotation`: spans whose texts are classes.
import { continuousParts, endOf, type Span } from '../../signal/signal.ts';
import type { Annotation, Session } from './session.ts';

export function classAnnotations({ annotations }: Session): Annotation[] {
  return annotations.filter(
    ({ sampleCount, isBad, text, kind }) =>
      kind !== 'problem' && sampleCount > 0 && !isBad && text.trim() !== '',
  );
}

export interface ClassSpan extends Span {
  /** An index into the classes. */
  label: number;
  /** What no span of another class overlaps. */
  parts: Span[];
}

/** In time order. Spans of one class that touch become one, or the same signal could be on both sides of a test. */
export function classSpans(session: Session, classes: readonly string[]): ClassSpan[] {
  const names = classes.map((name) => name.toLowerCase());
  const spans: Omit<ClassSpan, 'parts'>[] = [];
  const latest = new Map<number, Span>();
  for (const annotation of classAnnotations(session).sort((a, b) => a.startSample - b.startSample)) {
    const { startSample, sampleCount, text } = annotation;
    const label = names.indexOf(text.trim().toLowerCase());
    if (label < 0) continue;
    const last = latest.get(label);
    if (last && endOf(last) >= startSample)
      last.sampleCount = Math.max(endOf(last), endOf(annotation)) - last.startSample;
    else latest.set(label, spans[spans.push({ startSample, sampleCount, label }) - 1]);
  }
  const rivals = spans.map((): Span[] => []);
  spans.forEach((span, index) => {
    for (let later = index + 1; later < spans.length && spans[later].startSample < endOf(span); later++) {
      rivals[index].push(spans[later]);
      rivals[later].push(span);
    }
  });
  return spans.map((span, index) => ({ ...span, parts: continuousParts(span, rivals[index]) }));
}
