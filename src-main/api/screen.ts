import type { ParticipantScreen } from '../recording/participant-screen.ts';
import type { Handlers } from './context.ts';

export function screenHandlers(screen: ParticipantScreen): Handlers<'screen'> {
  return {
    'screen.isOpen': () => screen.isOpen,
    'screen.open': () => screen.open(),
  };
}
