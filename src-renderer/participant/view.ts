// The page keeps nothing of its own, so closing or reloading it loses nothing.
import type { Transport } from '../../src-shared/api/contract.ts';
import type {
  ParticipantEvent,
  ParticipantInput,
  ParticipantMethod,
} from '../../src-shared/api/participant-contract.ts';
import type { ParticipantView } from '../../src-shared/api/participant-view.ts';
import type { MediaFile } from '../../src-shared/study/protocol/media.ts';
import { onLinkUp, transport } from '../api/link.ts';
import { language, loadLanguage, t } from '../i18n.ts';
import { followTheme } from '../state/theme.ts';
import { createStore } from '../store.ts';

const api = transport as Transport<unknown> as Transport<ParticipantEvent>;

export const view = createStore<ParticipantView | null>(null);

/** Resolves to whether it was taken. */
export function send<M extends ParticipantMethod>(method: M, input: ParticipantInput<M>): Promise<boolean> {
  return api.request(method, input).then(
    ({ ok }) => ok,
    () => false,
  );
}

export function followView(): void {
  followTheme(view, (shown) => shown?.theme);

  // In turn, so that a view which waits for its language is not overtaken.
  let shown = Promise.resolve();
  const take = (next: ParticipantView): void => {
    shown = shown.then(async () => {
      if (next.language !== language()) await loadLanguage(next.language).catch(console.error);
      document.title = t('Participant screen');
      view.set(next);
    });
  };
  api.subscribe(({ payload }) => take(payload));
  onLinkUp(() => {
    api
      .request('view', undefined)
      .then((reply) => reply.ok && take(reply.value as ParticipantView), console.error);
  });
}

export async function readShown(digest: string): Promise<MediaFile> {
  const reply = await api.request('media', { digest });
  if (!reply.ok) throw new Error('The file is not shown now.');
  return reply.value as MediaFile;
}
