import type { ReactNode } from 'react';

interface Props<T extends string> {
  label: string;
  titles: Record<T, string>;
  value: NoInfer<T>;
  onChange(name: NoInfer<T>): void;
}

export function Tabs<T extends string>({ label, titles, value, onChange }: Props<T>): ReactNode {
  return (
    <div className="tabs" role="group" aria-label={label}>
      {(Object.keys(titles) as T[]).map((name) => (
        <button key={name} type="button" aria-current={name === value} onClick={() => onChange(name)}>
          {titles[name]}
        </button>
      ))}
    </div>
  );
}
