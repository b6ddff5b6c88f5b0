import { useId, type ComponentProps, type ReactNode } from 'react';

interface SelectProps<T> {
  label: string;
  value: T;
  options: readonly (readonly [value: T, text: string])[];
  onChange(value: T): void;
  inline?: boolean;
  disabled?: boolean;
}

export function Select<T>({ label, value, options, onChange, inline, disabled }: SelectProps<T>): ReactNode {
  const id = useId();
  return (
    <div className={inline ? 'field inline' : 'field'}>
      <label className="label" htmlFor={id}>
        {label}
      </label>
      <select
        id={id}
        disabled={disabled}
        value={options.findIndex(([option]) => option === value)}
        onChange={({ target }) => onChange(options[Number(target.value)][0])}
      >
        {options.map(([, text], index) => (
          <option key={index} value={index}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface TickProps {
  checked: boolean;
  onChange(checked: boolean): void;
  children: ReactNode;
}

export function Checkbox({ checked, onChange, children }: TickProps): ReactNode {
  return (
    <label className="row">
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />
      <span>{children}</span>
    </label>
  );
}

interface ChoiceProps {
  group: string;
  checked: boolean;
  onChoose(): void;
  title: string;
  text: string;
}

/** A radio button with room for an explanation. */
export function Choice({ group, checked, onChoose, title, text }: ChoiceProps): ReactNode {
  return (
    <label className="choice">
      <input type="radio" name={group} checked={checked} onChange={onChoose} />
      <span>
        <strong>{title}</strong>
        <span className="muted small">{text}</span>
      </span>
    </label>
  );
}

interface NumberProps {
  label: string;
  /** Undefined while the field is empty. */
  value: number | undefined;
  onChange(value: number | undefined): void;
  placeholder?: string;
}

export function NumberField({ label, value, onChange, placeholder }: NumberProps): ReactNode {
  return (
    <label className="field">
      <span className="label">{label}</span>
      <input
        type="number"
        step="any"
        placeholder={placeholder}
        value={value ?? ''}
        onChange={({ target }) => onChange(target.value === '' ? undefined : target.valueAsNumber)}
      />
    </label>
  );
}

interface TextProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  label: string;
  value: string;
  onChange(value: string): void;
}

export function TextField({ label, onChange, ...props }: TextProps): ReactNode {
  return (
    <label className="field">
      <span className="label">{label}</span>
      <input
        autoComplete="off"
        spellCheck={false}
        dir="auto"
        onChange={({ target }) => onChange(target.value)}
        {...props}
      />
    </label>
  );
}
