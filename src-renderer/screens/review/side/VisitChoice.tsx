import type { ReactNode } from 'react';
import { sameName } from '../../../../src-shared/study/plan/plan.ts';
import { canEdit } from '../../../../src-shared/study/review/review.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { VISIT } from '../../../../src-shared/study/variables/declared.ts';
import { Select } from '../../../components/controls/fields.tsx';
import { t } from '../../../i18n.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { edit } from '../edit.ts';

/** Only in a study that names its visits. */
export function VisitChoice({ session }: { session: Session }): ReactNode {
  const { study, roster } = useWorkspace();
  const names = study.variables.find(({ key }) => key === VISIT)?.levels;
  const offered = names ?? roster.plan?.visits.map(({ name }) => name) ?? [];
  if (offered.length === 0) return null;
  const before = session.visitName ?? null;
  return (
    <section>
      <Select<string | null>
        inline
        label={t('Visit')}
        disabled={!canEdit(session)}
        value={offered.find((name) => sameName(name, session.visitName)) ?? null}
        options={[[null, t('None [visit]')], ...offered.map((name) => [name, name] as const)]}
        onChange={(after) => edit(session, { kind: 'visit', before, after })}
      />
    </section>
  );
}
