import { useState, type ReactNode } from 'react';
import { z } from 'zod';
import { Checkbox, Select } from '../../../components/controls/fields.tsx';
import { t } from '../../../i18n.ts';

type Values = Record<string, unknown>;

/** By a setting's key. */
const TITLES: Partial<Record<string, string>> = {
  on: t('Test the columns that begin with'),
  drop: t('Then leave those columns out'),
  step: t('Share dropped each round'),
  count: t('Features to keep'),
  maxCount: t('Max count'),
  alpha: t('Alpha'),
  neighbours: t('Neighbours'),
  solver: t('Solver'),
  kernel: t('Kernel'),
  cost: t('Cost'),
  gamma: t('Gamma'),
  classWeight: t('Class weight'),
  probability: t('Probability'),
  shrinkage: t('Shrinkage'),
  trees: t('Trees'),
  criterion: t('Criterion'),
  maxDepth: t('Max depth'),
  minLeaf: t('Min leaf'),
  maxSplits: t('Max splits'),
  maxFeatures: t('Max features'),
  hidden: t('Hidden layers'),
  activation: t('Activation'),
  optimiser: t('Optimiser'),
  momentum: t('Momentum'),
  learningRate: t('Learning rate'),
  l2: t('L2 penalty'),
  batchSize: t('Batch size'),
  epochs: t('Epochs [of training]'),
  shares: t('Shares [of layers]'),
  sparsityTarget: t('Sparsity target'),
  sparsityWeight: t('Sparsity weight'),
  pretrainingEpochs: t('Pretraining epochs'),
  softmaxEpochs: t('Softmax epochs'),
  fineTuningEpochs: t('Fine tuning epochs'),
  nu: 'ν',
};

/** The others are proper names. */
const OPTION_TITLES: Partial<Record<string, string>> = {
  none: t('none [value]'),
  balanced: t('balanced [class weight]'),
  linear: t('linear'),
  entropy: t('entropy'),
  sigmoid: t('sigmoid'),
};

function titleOf(key: string): string {
  return TITLES[key] ?? key;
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
          {t(draft.fault)} {shown ? t('Still {value}.', { value: shown }) : t('Still none.')}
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
          options={options.map((option) => [option, OPTION_TITLES[String(option)] ?? String(option)])}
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
