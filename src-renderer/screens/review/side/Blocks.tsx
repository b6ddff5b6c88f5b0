import type { ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import {
  blockResultsOf,
  DISCLOSURE_CAUTION,
  disclosureOf,
} from '../../../../src-shared/study/run/arithmetic/performance.ts';
import { percent } from '../../../../src-shared/text.ts';
import { Callout } from '../../../components/layout/Callout.tsx';
import { Missing } from '../../../components/study/badges.tsx';
import { t } from '../../../i18n.ts';
import { rowOver, type TableProps } from './rows.tsx';

/** How the participant did in each arithmetic block. The summary adds limits and band power. */
export function Blocks({ session, sample, onMove }: TableProps): ReactNode {
  const blocks = blockResultsOf(session);
  if (blocks.length === 0) return null;
  return (
    <section className="stack tight" aria-label={t('Arithmetic')}>
      {disclosureOf(session) === 'owed' && <Callout tone="caution">{t(DISCLOSURE_CAUTION)}</Callout>}
      <table className="compact situations blocks" aria-label={t('Blocks')}>
        <thead>
          <tr>
            <th>{t('Block')}</th>
            <th className="number">{t('Problems')}</th>
            <th className="number">{t('Right [answers]')}</th>
            <th className="number" title={t('Problems whose time ran out')}>
              {t('Late')}
            </th>
            <th className="number" title={t('The mean time to an answer')}>
              {t('Time')}
            </th>
          </tr>
        </thead>
        <tbody>
          {blocks.map((block) => (
            <tr key={block.startSample} {...rowOver([block], sample, onMove)}>
              <th scope="row">
                <button type="button" className="row plain" title={t(term(block.title))}>
                  <span className="clip">{t(term(block.title))}</span>
                </button>
              </th>
              <td className="number">{block.problemCount}</td>
              <td className="number">
                {block.rightShare === null ? <Missing /> : percent(block.rightShare, 0)}
              </td>
              <td className="number">{block.meanLimitSec !== null && block.timeoutCount}</td>
              <td className="number">
                {block.meanResponseSec === null ? <Missing /> : `${block.meanResponseSec.toFixed(1)} s`}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
