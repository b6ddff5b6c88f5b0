import type { ReactNode } from 'react';

interface Props {
  title: string;
  text: string;
  children: ReactNode;
}

/** A part of a long form, with its explanation beside it. */
export function Section({ title, text, children }: Props): ReactNode {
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
