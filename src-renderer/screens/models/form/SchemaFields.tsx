import { type ReactNode, useState } from 'react';
import { z } from 'zod';
import { capitalised } from '../../../../src-shared/text.ts';
import { Checkbox, Select } from '../../../components/fields.tsx';
import { t } from '../../../i18n.ts';

type Values = Record<string, unknown>;

/** For the names that say too little by themselves. */
const TITLES: Partial<Record<string, string>> = {
  on: t('Test the columns that begin with'),
  drop: t('Then leave those columns out'),
  step: t('Share dropped each round'),
  count: t('Features to keep'),
  hidden: t('Hidden layers'),
  nu: 'ν',
  l2: 'L2 penalty',
};

/** `maxDepth` becomes "Max depth". */
function titleOf(key: string): string {
  return TITLES[key] ?? capitalised(key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
}

function readValue(text: string, isList: boolean): unknown {
  const one = (part: string): unknown =>
    part.trim() === '' ? null : Number.isNaN(Number(part)) ? part.trim() : Number(part);
  return isList ? text.split(',').map(one) : one(text);
}

interface TextProps {
  label: string;
  value: unknown;
  schema: z.ZodType;
  onChange(value: unknown): void;
}

/** Only a valid value is passed on. What is typed stays, with the reason under it. */
export function CheckedField({ label, value, schema, onChange }: TextProps): ReactNode {
  const [draft, setDraft] = useState<{ text: string; fault?: string } | null>(null);
  const type = (text: string): void => {
    const parsed = schema.safeParse(readValue(text, Array.isArray(value)));
    setDraft({ text, fault: parsed.error?.issues[0].message });
    if (parsed.success) onChange(parsed.data);
  };
  const shown = ([value ?? ''].flat() as (string | number)[]).join(', ');
  return (
    <div className="field">
      <label className="field">
        <span className="label">{label}</span>
        <input
          value={draft?.text ?? shown}
          placeholder={t('None')}
          aria-invalid={draft?.fault !== undefined}
          onChange={({ target }) => type(target.value)}
          onBlur={() => draft?.fault ?? setDraft(null)}
        />
      </label>
      {draft?.fault && (
        <span className="field-error">
          {t('{fault} Still {shown}.', { fault: draft.fault, shown: shown || 'none' })}
        </span>
      )}
    </div>
  );
}

interface Props<T extends Values> {
  schema: z.ZodObject;
  values: T;
  onChange(values: T): void;
}

/** A control for each plain setting of a schema. */
export function SchemaFields<T extends Values>({ schema, values, onChange }: Props<T>): ReactNode {
  return Object.entries(schema.shape as Record<string, z.ZodType>).map(([key, own]) => {
    const set = (value: unknown): void => onChange({ ...values, [key]: value });
    const { enum: options, type } = z.toJSONSchema(own, { unrepresentable: 'any' });
    if (key === 'id' || key === 'classifier') return null;
    if (options)
      return (
        <Select<unknown>
          key={key}
          label={titleOf(key)}
          value={values[key]}
          options={options.map((option) => [option, String(option)])}
          onChange={set}
        />
      );
    if (type !== 'boolean')
      return <CheckedField key={key} label={titleOf(key)} value={values[key]} schema={own} onChange={set} />;
    return (
      <Checkbox key={key} checked={values[key] === true} onChange={set}>
        {titleOf(key)}
      </Checkbox>
    );
  });
}
