// The protocol that is being edited. The window keeps it, so that leaving the screen or a reload loses nothing.
import { term } from '../../../src-shared/messages/message.ts';
import type { copyOf } from '../../../src-shared/study/editing/draft.ts';
import type { Protocol } from '../../../src-shared/study/protocol/protocol.ts';
import { t } from '../../i18n.ts';
import { workspace } from '../../state/workspace.ts';
import { createStore, useStore } from '../../store.ts';

export interface Draft {
  protocol: Protocol;
  /** As it was when editing began. */
  original: Protocol;
}

/** Undefined until it has been looked for. */
const current = createStore<Draft | null | undefined>(undefined);

function storageKey(): string {
  return `protocol-draft-1 ${workspace.get()!.info.workspace}`;
}

export function setDraft(draft: Draft | null): void {
  current.set(draft);
  if (draft) localStorage.setItem(storageKey(), JSON.stringify(draft));
  else localStorage.removeItem(storageKey());
}

export function edit(protocol: Protocol): void {
  setDraft({ protocol, original: protocol });
}

export function useDraft(): Draft | null {
  const draft = useStore(current);
  return draft === undefined
    ? (JSON.parse(localStorage.getItem(storageKey()) ?? 'null') as Draft | null)
    : draft;
}

const PROSE_KEYS = ['description', 'instruction', 'prompt'];

/** A built-in protocol as the window shows it. The steps' titles stay, because keys are made from them. */
export function inWindowLanguage(protocol: Protocol): Protocol {
  const worded = JSON.parse(JSON.stringify(protocol), (key, value: unknown) =>
    PROSE_KEYS.includes(key) && typeof value === 'string' ? t(term(value)) : value,
  ) as Protocol;
  return {
    ...worded,
    title: t(term(worded.title)),
    situations: worded.situations.map((one) => ({ ...one, title: t(term(one.title)) })),
  };
}

/** Has `copy`, which marks a title with "(copy)" or "(copy 2)", do so in the window's language. */
export function copyWith(copy: typeof copyOf, protocol: Protocol, own: Protocol[]): Protocol {
  const word = t('copy [of a protocol]');
  const reworded = (one: Protocol, from: string, to: string): Protocol => ({
    ...one,
    title: one.title.replace(new RegExp(`\\(${from}(?=( \\d+)?\\)$)`), `(${to}`),
  });
  const inEnglish = (one: Protocol): Protocol => reworded(one, word, 'copy');
  return reworded(copy(inEnglish(protocol), own.map(inEnglish)), 'copy', word);
}
