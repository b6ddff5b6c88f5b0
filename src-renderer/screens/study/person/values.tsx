// Fields for the values of declared variables.
import { useId, useState, type ReactNode } from 'react';
import type { RosterChange } from '../../../../src-shared/api/study.ts';
import { sameName } from '../../../../src-shared/study/plan/plan.ts';
import type { Declared } from '../../../../src-shared/study/variables/declared.ts';
import {
  enteredFor,
  keyOfSpot,
  type RosterPerson,
  type Spot,
} from '../../../../src-shared/study/variables/roster.ts';
import type { Value } from '../../../../src-shared/study/variables/variable.ts';
import { NumberField, Select, TextField } from '../../../components/controls/fields.tsx';
import { t } from '../../../i18n.ts';
import { useWorkspace } from '../../../state/workspace.ts';

export interface Draft {
  valueOf(field: string, spot?: Spot): Value | null;
  set(field: string, value: Value | null, spot?: Spot): void;
  /** Each with the value that was there when it was first touched. */
  changes: RosterChange[];
}

export function useDraft(person: RosterPerson | undefined): Draft {
  const [changes, setChanges] = useState(new Map<string, RosterChange>());
  return {
    changes: [...changes.values()],
    valueOf: (field, spot = '') =>
      (changes.get(keyOfSpot(field, spot)) ?? { after: enteredFor(person, field, spot) }).after,
    set: (field, after, spot = '') =>
      setChanges((old) => {
        const key = keyOfSpot(field, spot);
        return new Map(old).set(key, {
          field,
          spot,
          before: enteredFor(person, field, spot),
          ...old.get(key),
          after,
        });
      }),
  };
}

interface Props {
  variable: Pick<Declared, 'id' | 'title' | 'type' | 'unit' | 'levels'>;
  draft: Draft;
  spot?: Spot;
}

/** What others have been given is offered, so that one level is not spelled in two ways. */
export function ValueField({ variable: { id, title, type, unit, levels }, draft, spot }: Props): ReactNode {
  const { people } = useWorkspace().roster;
  const listId = useId();
  const label = unit ? `${title} (${unit})` : title;
  const value = draft.valueOf(id, spot);
  if (type === 'number')
    return (
      <NumberField
        label={label}
        value={value === null ? undefined : Number(value)}
        onChange={(typed) => draft.set(id, typed ?? null, spot)}
      />
    );
  if (levels)
    return (
      <Select
        label={label}
        value={levels.find((level) => sameName(level, value?.toString())) ?? null}
        options={[[null, t('No value')], ...levels.map((level) => [level, level] as const)]}
        onChange={(level) => draft.set(id, level, spot)}
      />
    );
  const known =
    type === 'category'
      ? new Set(
          people.flatMap(({ entries }) => entries.flatMap(([field, , one]) => (field === id ? one : []))),
        )
      : [];
  return (
    <>
      <TextField
        label={label}
        type={type === 'date' ? 'date' : 'text'}
        list={listId}
        value={String(value ?? '')}
        onChange={(typed) => draft.set(id, typed || null, spot)}
      />
      <datalist id={listId}>
        {[...known].slice(0, 50).map((one) => (
          <option key={one} value={one} />
        ))}
      </datalist>
    </>
  );
}
