import type { ReactNode } from 'react';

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
      <p className="muted small">{name}</p>
      <strong>{value}</strong>
      <p className="muted small">{beside}</p>
    </div>
  );
}
