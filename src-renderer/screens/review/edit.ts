import type { Edit } from '../../../src-shared/study/review.ts';
import type { Annotation, Session } from '../../../src-shared/study/session.ts';
import { call } from '../../api/client.ts';
import { attempt } from '../../state/notices.ts';

/** For changes that need no reason. A refusal is shown. */
export function edit({ id }: Session, ...edits: Edit[]): void {
  attempt(call('review.edit', { id, edits }));
}

export function changeAnnotation(
  session: Session,
  before: Annotation | null,
  after: Annotation | null,
): void {
  edit(session, { kind: 'annotation', before, after });
}
