import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../../i18n.ts';

interface Props {
  number: number;
  title: string;
  isDone: boolean;
  children: ReactNode;
}

export function SetUpCard({ number, title, isDone, children }: Props): ReactNode {
  return (
    <section className="card stack" aria-label={title}>
      <h2 className="row">
        <span className={isDone ? 'step-number done' : 'step-number'}>
          {isDone ? <Check aria-label={t('done')} /> : number}
        </span>
        {title}
      </h2>
      {children}
    </section>
  );
}
