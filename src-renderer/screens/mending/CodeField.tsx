import { type ReactNode, useId } from 'react';
import { useWorkspace } from '../../state/workspace.ts';

interface Props {
  label: string;
  value: string;
  onChange(code: string): void;
  /** Whether to offer the codes that there are. */
  offersKnown?: boolean;
}

export function CodeField({ label, value, onChange, offersKnown }: Props): ReactNode {
  const { participants } = useWorkspace();
  const listId = useId();
  return (
    <label className="field">
      <span className="label">{label}</span>
      <input
        data-focus
        spellCheck={false}
        maxLength={40}
        list={listId}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
      <datalist id={listId}>
        {offersKnown && participants.map(({ code }) => <option key={code} value={code} />)}
      </datalist>
    </label>
  );
}
