// Lists of the draft whose members can be added, moved and removed.
import {
  ArrowDown,
  ArrowUp,
  ChevronDown,
  ChevronRight,
  CircleAlert,
  Plus,
  Trash2,
  Undo2,
} from 'lucide-react';
import { use, useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { range } from '../../../../src-shared/numbers.ts';
import { Button, IconButton } from '../../../components/controls/Button.tsx';
import { t } from '../../../i18n.ts';
import { Faults, member, type Bound } from './bound.ts';
import { Fault } from './fields.tsx';

interface Row {
  /** From 1. */
  number: number;
  /** Added while this form was on screen. */
  isNew: boolean;
  /** The buttons that move and remove it. */
  tools: ReactNode;
}

interface Props<T> {
  label: string;
  bound: Bound<T[]>;
  /** What its buttons call a member. */
  nameOf(value: T, number: number): string;
  adder(add: (value: T, index?: number) => void): ReactNode;
  children(bound: Bound<T>, row: Row): ReactNode;
}

/** The `adder` of a list whose new members start as `blank`. */
export function addButton<T>(text: string, blank: () => NoInfer<T>): Props<T>['adder'] {
  return (add) => (
    <Button look="quiet" icon={Plus} onClick={() => add(blank())}>
      {text}
    </Button>
  );
}

const MOVE_KEYS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1 };

export function List<T>({ label, bound, nameOf, adder, children }: Props<T>): ReactNode {
  const values = bound.value;
  const id = useId();
  // Members have no identity of their own, yet the focus and what is open must move with them.
  const [firstCount] = useState(values.length);
  const [keys, setKeys] = useState(() => range(firstCount));
  const [nextKey, setNextKey] = useState(firstCount);
  const [removed, setRemoved] = useState<{ value: T; index: number } | null>(null);

  const add = (value: T, index = values.length): void => {
    flushSync(() => {
      setKeys(keys.toSpliced(index, 0, nextKey));
      setNextKey(nextKey + 1);
      setRemoved(null);
      bound.set(values.toSpliced(index, 0, value));
    });
    const row = document.getElementById(id)?.children[index];
    row?.querySelector<HTMLElement>('input')?.focus();
    row?.scrollIntoView({ block: 'nearest' });
  };
  const move = (from: number, to: number): void => {
    if (to < 0 || to >= values.length) return;
    const swapped = <U,>(all: U[]): U[] => all.with(from, all[to]).with(to, all[from]);
    flushSync(() => {
      setKeys(swapped(keys));
      bound.set(swapped(values));
    });
    document.activeElement?.scrollIntoView({ block: 'nearest' });
  };
  const remove = (index: number): void => {
    setKeys(keys.toSpliced(index, 1));
    setRemoved({ value: values[index], index });
    bound.set(values.toSpliced(index, 1));
  };
  const moveByKey = (event: KeyboardEvent, index: number): void => {
    const by = MOVE_KEYS[event.key];
    // In a select, these keys open the list.
    if (!event.altKey || !by || event.target instanceof HTMLSelectElement) return;
    event.preventDefault();
    event.stopPropagation();
    move(index, index + by);
  };

  const rows = values.map((value, index) => {
    const name = nameOf(value, index + 1);
    // Not `disabled`, which would drop the focus of a button that has just moved its row to the end.
    const tools = (
      <div className="row tools">
        <IconButton
          icon={ArrowUp}
          label={t('Move {name} up', { name })}
          aria-disabled={index === 0}
          onClick={() => move(index, index - 1)}
        />
        <IconButton
          icon={ArrowDown}
          label={t('Move {name} down', { name })}
          aria-disabled={index === values.length - 1}
          onClick={() => move(index, index + 1)}
        />
        <IconButton icon={Trash2} label={t('Remove {name}', { name })} onClick={() => remove(index)} />
      </div>
    );
    return (
      <li key={keys[index]} aria-label={name} onKeyDown={(event) => moveByKey(event, index)}>
        {children(member(bound, index), { number: index + 1, isNew: keys[index] >= firstCount, tools })}
      </li>
    );
  });
  const undo = removed && (
    <li key={`removed ${keys.length}`} className="row removed">
      <span className="muted clip">
        {t('{name} was removed.', { name: nameOf(removed.value, removed.index + 1) })}
      </span>
      <Button autoFocus look="quiet" icon={Undo2} onClick={() => add(removed.value, removed.index)}>
        {t('Undo')}
      </Button>
    </li>
  );
  return (
    <div className="stack tight">
      <ol id={id} className="members" aria-label={label}>
        {removed ? rows.toSpliced(removed.index, 0, undo!) : rows}
      </ol>
      <Fault path={bound.path} />
      <div className="row">{adder(add)}</div>
    </div>
  );
}

interface FoldProps {
  path: string;
  row: Row;
  title: string;
  summary: string;
  startsOpen?: boolean;
  children: ReactNode;
}

/** A member that shows one line until it is opened. A refusal opens it if it holds a mistake. */
export function Fold({ path, row, title, summary, startsOpen = false, children }: FoldProps): ReactNode {
  const { faults, refusalCount } = use(Faults);
  const hasFault = [...faults.keys()].some((key) => key.startsWith(`${path}.`));
  const [isOpen, setOpen] = useState(row.isNew || startsOpen);
  const [seenCount, setSeenCount] = useState(refusalCount);
  if (seenCount !== refusalCount) {
    setSeenCount(refusalCount);
    if (hasFault) setOpen(true);
  }
  return (
    <div className="fold">
      <div className="row">
        <button type="button" className="row grow" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? <ChevronDown /> : <ChevronRight />}
          <span className="muted figures">{row.number}</span>
          <strong className="clip">{title}</strong>
          <span className="muted clip grow">{summary}</span>
          {hasFault && !isOpen && (
            <span className="badge error">
              <CircleAlert />
              {t('Has a mistake')}
            </span>
          )}
        </button>
        {row.tools}
      </div>
      {isOpen && <div className="stack">{children}</div>}
    </div>
  );
}
