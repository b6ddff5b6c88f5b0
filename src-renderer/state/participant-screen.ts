import { call, onEvent, onLinkUp } from '../api/client.ts';
import { attempt } from './notices.ts';
import { createStore } from '../store.ts';

export const screenIsOpen = createStore(false);

export function followParticipantScreen(): void {
  onLinkUp(() => attempt(call('screen.isOpen').then(screenIsOpen.set)));
  onEvent('screen', screenIsOpen.set);
}
