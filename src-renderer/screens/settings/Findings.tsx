import type { ReactNode } from 'react';
import type { Finding } from '../../../src-shared/api/types.ts';
import { Callout } from '../../components/layout/Callout.tsx';
import { t } from '../../i18n.ts';

const TONES = { ok: 'good', absent: 'plain', fault: 'caution' } as const;

export function Findings({ findings }: { findings: Finding[] }): ReactNode {
  return findings.map(({ subject, status, text }, index) => (
    <Callout key={index} tone={TONES[status]}>
      <strong>{t(subject)}.</strong> {t(text)}
    </Callout>
  ));
}
