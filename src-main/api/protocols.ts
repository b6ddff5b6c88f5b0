import { listProtocols, removeProtocol, saveProtocol } from '../store/protocols.ts';
import type { Context, Handlers } from './context.ts';

export function protocolHandlers({ db, changed }: Context): Handlers<'protocols'> {
  return {
    'protocols.list': () => listProtocols(db),
    'protocols.save': ({ protocol, replace }) => changed(saveProtocol(db, protocol, replace)),
    'protocols.remove': ({ id }) => changed(removeProtocol(db, id)),
  };
}
