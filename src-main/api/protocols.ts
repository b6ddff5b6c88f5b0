import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { sameName } from '../../src-shared/study/plan/plan.ts';
import { readStudy } from '../store/plans.ts';
import { listProtocols, removeProtocol, saveProtocol } from '../store/protocols.ts';
import type { Context, Handlers } from './context.ts';

export function protocolHandlers({ db, changed }: Context): Handlers<'protocols'> {
  return {
    'protocols.list': () => listProtocols(db),
    'protocols.save': ({ protocol, replace }) => changed(saveProtocol(db, protocol, replace)),
    'protocols.remove': ({ id }) => {
      const visit = readStudy(db, 'plan')?.visits.find(({ protocol }) => sameName(protocol, id));
      if (visit)
        throw new UserError(say`The visit “${visit.name}” runs this protocol. Change the plan first.`);
      changed(removeProtocol(db, id));
    },
  };
}
