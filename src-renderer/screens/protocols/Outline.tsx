import type { ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import { timedSecOf } from '../../../src-shared/study/editing/draft.ts';
import type { Protocol } from '../../../src-shared/study/protocol/protocol.ts';
import type { Questionnaire } from '../../../src-shared/study/questionnaires/questionnaire.ts';
import { t } from '../../i18n.ts';
import { namedScale } from '../../scales/named-scale.ts';
import { lengthText, summaryOf, titleOf, type Entry } from './describe.ts';

const SCORINGS = {
  sum: t('The score is the sum of the items.'),
  mean: t('The score is the mean of the items.'),
  none: t('It has no score.'),
};

function Steps({ entries, protocol }: { entries: Entry[]; protocol: Protocol }): ReactNode {
  return (
    <ol className="numbered">
      {entries.map((entry, index) => (
        <li key={index}>
          <strong>{titleOf(entry)}</strong> <span className="muted">{summaryOf(entry, protocol)}</span>
          {entry.kind === 'each-situation' && <Steps entries={entry.steps} protocol={protocol} />}
        </li>
      ))}
    </ol>
  );
}

function Scale({ questionnaire }: { questionnaire: Questionnaire }): ReactNode {
  const { title, min, max, items, scoring, cutoffs = [] } = namedScale(questionnaire);
  return (
    <section className="stack tight">
      <h3>{t(term(title))}</h3>
      <p className="muted">
        <span>{t('Each item is rated from {min} to {max}.', { min, max })}</span>{' '}
        <span>{SCORINGS[scoring]}</span>
      </p>
      <ol className="numbered">
        {items.map(({ id, title: wording, subscale, reversed }) => (
          <li key={id}>
            {wording} {subscale && <span className="badge">{t(term(subscale))}</span>}{' '}
            {reversed && <span className="badge">{t('Reversed')}</span>}
          </li>
        ))}
      </ol>
      <p className="row wrap">
        {cutoffs.map(({ from, label }) => (
          <span key={from} className="badge">
            {t('From {from}: {label}', { from, label: t(term(label)) })}
          </span>
        ))}
      </p>
    </section>
  );
}

export function Outline({ protocol }: { protocol: Protocol }): ReactNode {
  const { situations, questionnaires = [], seed } = protocol;
  const timedSec = timedSecOf(protocol);
  return (
    <>
      <section className="stack tight">
        <h3>{t('Steps')}</h3>
        {timedSec > 0 && (
          <p className="muted">
            {t('The timed steps take {length} in all. Forms take as long as they need.', {
              length: lengthText(timedSec),
            })}
          </p>
        )}
        {seed !== undefined && <p className="muted">{t('Every session uses the seed {seed}.', { seed })}</p>}
        <Steps entries={protocol.steps} protocol={protocol} />
      </section>
      {situations.length > 0 && (
        <section className="stack tight">
          <h3>{t('Situations')}</h3>
          <ol className="numbered">
            {situations.map(({ title, prompt }, index) => (
              <li key={index}>
                <strong>{t(term(title))}</strong>
                <p className="muted">{t(term(prompt))}</p>
              </li>
            ))}
          </ol>
        </section>
      )}
      {questionnaires.map((one) => (
        <Scale key={one.id} questionnaire={one} />
      ))}
    </>
  );
}
