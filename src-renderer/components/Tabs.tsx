import type { ReactNode } from 'react';

interface Props<T extends string> {
  label: string;
  names: readonly T[];
  value: NoInfer<T>;
  onChange(name: NoInfer<T>): void;
}

export function Tabs<T extends string>({ label, names, value, onChange }: Props<T>): ReactNode {
  return (
    <div className="tabs" role="group" aria-label={label}>
      {names.map((name) => (
        <button key={name} type="button" aria-current={name === value} onClick={() => onChange(name)}>
          {name}
        </button>
      ))}
    </div>
  );
}
