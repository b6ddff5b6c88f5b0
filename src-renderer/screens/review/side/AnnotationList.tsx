import { Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { listed } from '../../../../src-shared/messages/message.ts';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import { canEdit, sameAnnotation } from '../../../../src-shared/study/review/review.ts';
import type { Annotation, Session } from '../../../../src-shared/study/session/session.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { Button, IconButton } from '../../../components/controls/Button.tsx';
import { Checkbox } from '../../../components/controls/fields.tsx';
import { annotationTitle } from '../../../components/study/format.ts';
import { t } from '../../../i18n.ts';
import { useStore } from '../../../store.ts';
import { changeAnnotation } from '../edit.ts';
import { selectAnnotation, selection } from '../selection.ts';

/** A file can bring tens of thousands of markers. */
const ROWS_AT_A_TIME = 100;

const BAD = t('Bad');

function tagsOf({ kind, isBad }: Annotation): string[] {
  return [...(kind === 'automatic' ? [t('Automatic')] : []), ...(isBad ? [BAD] : [])];
}

export function AnnotationList({ session, show }: { session: Session; show(span: Span): void }): ReactNode {
  const { sampleRateHz, review } = session;
  const [withProblems, setWithProblems] = useState(false);
  const others = session.annotations.filter(({ kind }) => kind !== 'problem');
  const annotations = withProblems ? session.annotations : others;
  const [search, setSearch] = useState('');
  const [shownCount, setShownCount] = useState(ROWS_AT_A_TIME);
  const selected = useStore(selection)?.annotation;
  const words = search.toLowerCase().split(/\s+/);
  const found = annotations.filter((one) => {
    const text = [annotationTitle(one), ...tagsOf(one), ...(one.channels ?? [])].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
  return (
    <section className="stack tight" aria-label={t('Annotations')}>
      <div className="row">
        <h2 className="grow">
          {t('Annotations')} <span className="muted small">{found.length}</span>
        </h2>
        {annotations.length > 0 && (
          <input
            type="search"
            aria-label={t('Search the annotations')}
            placeholder={t('Search')}
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
        )}
      </div>
      {others.length < session.annotations.length && (
        <Checkbox checked={withProblems} onChange={setWithProblems}>
          <span className="small muted">{t('List the arithmetic problems too')}</span>
        </Checkbox>
      )}
      {review.badChannels.length > 0 && (
        <p className="small muted">
          {t('Bad channels: {badChannels}', { badChannels: review.badChannels.join(', ') })}
        </p>
      )}
      {annotations.length === 0 && (
        <p className="muted">
          {t(
            'Drag over the traces, then press a number to label the span. Click a channel’s name to mark it as bad.',
          )}
        </p>
      )}
      <ul className="annotation-list">
        {found.slice(0, shownCount).map((one, index) => (
          <li
            key={index}
            className="row"
            aria-current={selected !== undefined && sameAnnotation(one, selected)}
          >
            <button
              type="button"
              className="row plain grow"
              title={annotationTitle(one)}
              onClick={() => {
                if (one.kind !== 'problem') selectAnnotation(one);
                show(one);
              }}
            >
              <span className="figures muted">{clockTime(one.startSample / sampleRateHz)}</span>
              <span className={one.kind === 'event' ? 'clip muted' : 'clip'}>{annotationTitle(one)}</span>
              <span className="small muted clip grow">
                {[
                  one.sampleCount > 0 && `${(one.sampleCount / sampleRateHz).toFixed(1)} s`,
                  one.channels && t(listed(one.channels, 2)),
                ]
                  .filter(Boolean)
                  .join(' · ')}
              </span>
              {tagsOf(one).map((tag) => (
                <span key={tag} className={tag === BAD ? 'badge error' : 'badge'}>
                  {tag}
                </span>
              ))}
            </button>
            {canEdit(session) && one.kind !== 'problem' && (
              <IconButton
                icon={Trash2}
                label={t('Delete {text}', { text: annotationTitle(one) })}
                onClick={() => {
                  selection.set(null);
                  changeAnnotation(session, one, null);
                }}
              />
            )}
          </li>
        ))}
      </ul>
      {found.length > shownCount && (
        <Button look="quiet" onClick={() => setShownCount(shownCount + 5 * ROWS_AT_A_TIME)}>
          {t('Show more')}
        </Button>
      )}
    </section>
  );
}
