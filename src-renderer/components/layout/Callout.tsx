import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Words } from '../../../src-shared/messages/message.ts';
import { t } from '../../i18n.ts';

const ICONS = { plain: Info, good: CircleCheck, caution: TriangleAlert, error: CircleAlert };

export function Callout({
  tone = 'plain',
  children,
}: {
  tone?: keyof typeof ICONS;
  children: ReactNode;
}): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className={`callout ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon />
      <div className="grow">{children}</div>
    </div>
  );
}

export function Warnings({ warnings }: { warnings: readonly Words[] }): ReactNode {
  if (warnings.length === 0) return null;
  return (
    <Callout tone="caution">
      {warnings.map((warning, index) => (
        <p key={index}>{t(warning)}</p>
      ))}
    </Callout>
  );
}
