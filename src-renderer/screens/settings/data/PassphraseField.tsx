import type { ReactNode } from 'react';

interface Props {
  label: string;
  value: string;
  onChange(value: string): void;
}

export function PassphraseField({ label, value, onChange }: Props): ReactNode {
  return (
    <label className="field grow">
      <span className="label">{label}</span>
      <input
        type="password"
        autoComplete="off"
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </label>
  );
}
