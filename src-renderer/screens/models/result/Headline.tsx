import type { ReactNode } from 'react';
import { Explained } from '../../../components/layout/Explained.tsx';

export function Headline({
  name,
  value,
  beside,
}: {
  name: string;
  value: string;
  beside: string;
}): ReactNode {
  return (
    <div role="group" aria-label={name}>
      <p className="muted small">
        <Explained text={name} />
      </p>
      <strong>{value}</strong>
      <p className="muted small">
        <Explained text={beside} />
      </p>
    </div>
  );
}
