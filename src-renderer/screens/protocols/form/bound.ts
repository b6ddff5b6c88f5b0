import { createContext, use } from 'react';
import type { Words } from '../../../../src-shared/messages/message.ts';
import { t } from '../../../i18n.ts';

/** A part of the draft: where it is, what it holds, and how to change it. */
export interface Bound<T> {
  /** As the faults spell it: `steps.2.title`. */
  path: string;
  value: T;
  set(this: void, value: T): void;
}

export function part<T extends object, Key extends keyof T & string>(
  whole: Bound<T>,
  key: Key,
): Bound<T[Key]> {
  return {
    path: whole.path === '' ? key : `${whole.path}.${key}`,
    value: whole.value[key],
    set: (value) => whole.set({ ...whole.value, [key]: value }),
  };
}

export function member<T>(list: Bound<T[]>, index: number): Bound<T> {
  return {
    path: `${list.path}.${index}`,
    value: list.value[index],
    set: (value) => list.set(list.value.with(index, value)),
  };
}

export function withDefault<T>(bound: Bound<T | undefined>, fallback: T): Bound<T> {
  return { ...bound, value: bound.value ?? fallback };
}

/** An optional text is left out when it is empty. */
export function optionalText({ path, value = '', set }: Bound<string | undefined>): Bound<string> {
  return { path, value, set: (text) => set(text === '' ? undefined : text) };
}

export const Faults = createContext({
  faults: new Map() as ReadonlyMap<string, Words>,
  /** How often Save or Preview has been refused. */
  refusalCount: 0,
});

export function useFault(path: string): string | undefined {
  const fault = use(Faults).faults.get(path);
  return fault && t(fault);
}
