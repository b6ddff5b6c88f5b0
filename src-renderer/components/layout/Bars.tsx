import type { ReactNode } from 'react';

export interface Bar {
  key: string;
  label: ReactNode;
  /** The length, from 0 to 1. */
  share: number;
  text: string;
  colour?: string;
}

export function Bars({ label, bars }: { label: string; bars: Bar[] }): ReactNode {
  return (
    <div className="bars" role="list" aria-label={label}>
      {bars.map((bar) => (
        <div key={bar.key} role="listitem">
          <span>{bar.label}</span>
          <div className="track">
            <div style={{ width: `${100 * bar.share}%`, background: bar.colour }} />
          </div>
          <span className="value">{bar.text}</span>
        </div>
      ))}
    </div>
  );
}
