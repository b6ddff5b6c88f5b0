// Fields of the draft. Each shows its own mistake.
import { use, useEffect, useId, useRef, useState, type ChangeEvent, type ReactNode } from 'react';
import type { Media } from '../../../../src-shared/study/protocol/media.ts';
import { MediaPicker, stored, type PickedFile } from '../../../components/pickers/MediaPicker.tsx';
import { t } from '../../../i18n.ts';
import { Faults, useFault, type Bound } from './bound.ts';

interface Props<T> {
  label: string;
  bound: Bound<T>;
  hint?: string;
  /** Read aloud, but not shown. */
  hideLabel?: boolean;
}

interface Marks {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string;
  onInput(): void;
}

type FrameProps<T> = Props<T> & { kind: string; children(marks: Marks): ReactNode };

/** A field that is empty because it is new is no mistake until the draft is to be used. */
function Frame<T>({ label, hideLabel, hint, bound, kind, children }: FrameProps<T>): ReactNode {
  const id = useId();
  const [isTouched, setTouched] = useState(false);
  const { faults, refusalCount } = use(Faults);
  const isNew = bound.value === '' && !isTouched && refusalCount === 0;
  const fault = isNew ? undefined : faults.get(bound.path);
  return (
    <div className={`field ${kind}`}>
      <label className={hideLabel ? 'hidden-label' : 'label'} htmlFor={id}>
        {label}
      </label>
      {children({
        id,
        'aria-invalid': fault !== undefined,
        'aria-describedby': `${id}-note`,
        onInput: () => setTouched(true),
      })}
      <span id={`${id}-note`} className={fault ? 'field-error' : 'muted small'}>
        {fault ? t(fault) : hint}
      </span>
    </div>
  );
}

export function TextInput({
  lines,
  placeholder,
  ...props
}: Props<string> & { lines?: number; placeholder?: string }): ReactNode {
  const { value, set } = props.bound;
  const shared = {
    value,
    placeholder,
    dir: 'auto',
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => set(target.value),
  };
  return (
    <Frame kind="of-text" {...props}>
      {(marks) =>
        lines ? (
          <textarea rows={lines} {...shared} {...marks} />
        ) : (
          <input autoComplete="off" {...shared} {...marks} />
        )
      }
    </Frame>
  );
}

/** An emptied field gives undefined, which the schema reports where a number is needed. */
export function NumberInput<T extends number | undefined>({
  placeholder,
  ...props
}: Props<T> & { placeholder?: string }): ReactNode {
  const { value, set } = props.bound;
  return (
    <Frame kind="of-number" {...props}>
      {(marks) => (
        <input
          type="number"
          step="any"
          placeholder={placeholder}
          value={value ?? ''}
          onChange={({ target }) => set((target.value === '' ? undefined : target.valueAsNumber) as T)}
          {...marks}
        />
      )}
    </Frame>
  );
}

export function PickInput<T>({
  options,
  ...props
}: Props<T> & { options: readonly (readonly [value: NoInfer<T>, text: string])[] }): ReactNode {
  const { value, set } = props.bound;
  const chosen = options.findIndex(([option]) => option === value);
  return (
    <Frame kind="of-choice" {...props}>
      {(marks) => (
        <select value={chosen} onChange={({ target }) => set(options[Number(target.value)][0])} {...marks}>
          {chosen < 0 && <option value={-1}>{t('Choose one')}</option>}
          {options.map(([, text], index) => (
            <option key={index} value={index}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Frame>
  );
}

export function Tick({ label, bound }: Props<boolean | undefined>): ReactNode {
  const id = useId();
  const fault = useFault(bound.path);
  return (
    <div className="field of-tick">
      <label className="row">
        <input
          type="checkbox"
          checked={bound.value === true}
          aria-invalid={fault !== undefined}
          aria-describedby={id}
          onChange={({ target }) => bound.set(target.checked || undefined)}
        />
        {label}
      </label>
      <span id={id} className="field-error">
        {fault && t(fault)}
      </span>
    </div>
  );
}

/** For a mistake that belongs to no one field, such as a step in the wrong place. */
export function Fault({ path }: { path: string }): ReactNode {
  const fault = useFault(path);
  return (
    fault && (
      <p className="field-error" tabIndex={-1} data-fault>
        {t(fault)}
      </p>
    )
  );
}

export function MediaInput({ bound }: { bound: Bound<Media[] | undefined> }): ReactNode {
  const { path, value: files = [] } = bound;
  // Reading a file takes time, in which the draft may change.
  const latest = useRef(bound);
  useEffect(() => void (latest.current = bound));
  const add = async (picked: PickedFile[]): Promise<void> => {
    const added = await Promise.all(picked.map((file) => stored(file)));
    latest.current.set([...(latest.current.value ?? []), ...added]);
  };
  return (
    <>
      <MediaPicker
        files={files}
        onAdd={add}
        onRemove={(at) => bound.set(files.length > 1 ? files.toSpliced(at, 1) : undefined)}
      />
      <Fault path={path} />
    </>
  );
}
