// What belongs to a visit and not to one version of its signal: answers, labels, name, state and note.
import { UNREVIEWED } from '../session/reviewing.ts';
import type { Session } from '../session/session.ts';
import { withAnswer } from './apply-edit.ts';
import { layoutOf, reversed, type Edit, type EditOf, type Layout } from './review.ts';

/** Each is held as the edit that would set it from nothing. */
export type Fact = EditOf<'answer' | 'label' | 'visit' | 'state' | 'note'>;

export function keyOfFact(fact: Fact): string {
  if (fact.kind === 'answer') return JSON.stringify([fact.form, fact.trial, fact.attempt, fact.item]);
  return fact.kind === 'label' ? `label ${fact.target}` : fact.kind;
}

function factsOfLayout({ responses, overrides }: Pick<Layout, 'responses' | 'overrides'>): Fact[] {
  return [
    ...responses.map(({ form, trial, attempt, item, value }): Fact => ({
      kind: 'answer',
      form,
      trial,
      attempt,
      item,
      before: null,
      after: value,
    })),
    ...Object.entries(overrides).map(([target, after]): Fact => ({
      kind: 'label',
      target,
      before: null,
      after,
    })),
  ];
}

/** Those that it has. */
export function factsOf(session: Session): Fact[] {
  const { state, note } = session.review;
  const reviewed: Fact[] = [
    { kind: 'visit', before: null, after: session.visitName ?? null },
    { kind: 'state', before: UNREVIEWED.state, after: state },
    { kind: 'note', before: UNREVIEWED.note, after: note },
  ];
  return [...factsOfLayout(layoutOf(session)), ...reviewed.filter(({ before, after }) => before !== after)];
}

/** Those that an edit sets or takes away. Of two with one key, the later holds. */
export function factsSetBy(edit: Edit): Fact[] {
  if (edit.kind === 'layout')
    return [...(reversed(factsOfLayout(edit.before)) as Fact[]), ...factsOfLayout(edit.after)];
  return ['answer', 'label', 'visit', 'state', 'note'].includes(edit.kind) ? [edit as Fact] : [];
}

/** The edit that would give a session this fact; null if it has it. */
export function editTowards(session: Session, fact: Fact): Fact | null {
  const own = factsOf(session).find((one) => keyOfFact(one) === keyOfFact(fact));
  const before = own?.after ?? (fact.kind === 'state' || fact.kind === 'note' ? UNREVIEWED[fact.kind] : null);
  return before === fact.after ? null : ({ ...fact, before } as Fact);
}

/** Unlike `applyEdit`, it does not ask whether this version's signal reaches the situation. */
export function withFact(session: Session, fact: Fact): Session {
  if (fact.kind === 'visit') return { ...session, visitName: fact.after ?? undefined };
  if (fact.kind !== 'answer') {
    const { review } = session;
    if (fact.kind !== 'label') return { ...session, review: { ...review, [fact.kind]: fact.after } };
    const others = Object.entries(review.overrides).filter(([target]) => target !== fact.target);
    const overrides = Object.fromEntries(
      fact.after ? [...others, [fact.target, fact.after] as const] : others,
    );
    return { ...session, review: { ...review, overrides } };
  }
  return { ...session, responses: withAnswer(session.responses, fact) };
}
