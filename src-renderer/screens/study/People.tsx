import { ArrowLeft, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { sameName } from '../../../src-shared/study/plan/plan.ts';
import type { PersonProgress } from '../../../src-shared/study/progress/schedule.ts';
import { dataKindsIn } from '../../../src-shared/study/session/session.ts';
import { Empty } from '../../components/layout/Empty.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { t } from '../../i18n.ts';
import { hrefOf } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { PersonPage, type PersonActions } from './person/PersonPage.tsx';

interface Props {
  found: PersonProgress[];
  item: string | null;
  searchField: ReactNode;
  actions: PersonActions;
}

/** The list of codes, beside the page of the one that is chosen. */
export function People({ found, item, searchField, actions }: Props): ReactNode {
  const { plan } = useWorkspace().roster;
  const selected = found.find(({ person }) => item !== null && sameName(person.code, item)) ?? found.at(0);
  return (
    <div className="columns">
      <div className="card stack people">
        {plan && (
          <a className="row" href={hrefOf('participants')}>
            <ArrowLeft />
            {t('All visits')}
          </a>
        )}
        {searchField}
        <nav className="scroll link-list" aria-label={t('Participants')}>
          {found.map((one) => (
            <a
              key={one.person.code}
              href={hrefOf('participants', one.person.code)}
              aria-current={one === selected || undefined}
              ref={one === selected ? bringIntoView : undefined}
            >
              <span className="clip grow">{one.person.code}</span>
              <DataKindBadge
                kind={
                  one.isSimulated
                    ? 'simulated'
                    : dataKindsIn(one.sessions).at(0) === 'replayed'
                      ? 'replayed'
                      : 'measured'
                }
              />
            </a>
          ))}
          {found.length === 0 && <p className="muted small">{t('No code contains that.')}</p>}
        </nav>
      </div>
      {selected ? (
        <PersonPage key={selected.person.code} progress={selected} {...actions} />
      ) : (
        <div className="card stack grow">
          <Empty icon={SearchX} title={t('Nobody found')} text={t('Check the code, or add a participant.')} />
        </div>
      )}
    </div>
  );
}

function bringIntoView(link: HTMLElement | null): void {
  link?.scrollIntoView({ block: 'nearest' });
}
