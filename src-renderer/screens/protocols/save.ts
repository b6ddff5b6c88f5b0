import type { Protocol } from '../../../src-shared/study/protocol/protocol.ts';
import { call } from '../../api/client.ts';
import { t } from '../../i18n.ts';
import { notify } from '../../state/notices.ts';
import { go } from '../../state/route.ts';
import { refreshWorkspace } from '../../state/workspace.ts';

export async function saveAndShow(protocol: Protocol, replace: boolean): Promise<void> {
  await call('protocols.save', { protocol, replace });
  await refreshWorkspace();
  go('protocols', protocol.id);
  notify(t('Saved "{title}". Record can now run it.', { title: protocol.title }));
}
