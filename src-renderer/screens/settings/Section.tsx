import type { ReactNode } from 'react';

export function Section({
  title,
  text,
  children,
}: {
  title: string;
  text: string;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="setting" aria-label={title}>
      <div className="stack tight">
        <h2>{title}</h2>
        <p className="muted small">{text}</p>
      </div>
      <div className="stack">{children}</div>
    </section>
  );
}
