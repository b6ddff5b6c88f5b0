import { Copy, Download, Pencil, Play, Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import { asConfigured, draftCopyOf } from '../../../src-shared/study/editing/draft.ts';
import {
  MAX_PROTOCOL_BYTES,
  packedIn,
  parseProtocolFile,
  protocolFileText,
} from '../../../src-shared/study/editing/protocol-file.ts';
import {
  isBuiltInId,
  mediaIn,
  PROTOCOLS,
  type Protocol,
} from '../../../src-shared/study/protocol/protocol.ts';
import { call } from '../../api/client.ts';
import { Button, IconButton } from '../../components/controls/Button.tsx';
import { OpenJsonButton } from '../../components/controls/OpenJsonButton.tsx';
import { Confirm } from '../../components/dialogs/Confirm.tsx';
import { Callout } from '../../components/layout/Callout.tsx';
import { t } from '../../i18n.ts';
import { download } from '../../state/download.ts';
import { attempt } from '../../state/notices.ts';
import { hrefOf } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { ClashDialog } from './ClashDialog.tsx';
import { Editor } from './Editor.tsx';
import { Outline } from './Outline.tsx';
import { PreviewDialog } from './Preview.tsx';
import { BLANK_PROTOCOL } from './blanks.ts';
import { copyWith, edit, inWindowLanguage, useDraft } from './draft.ts';
import './protocols.css';
import { saveAndShow } from './save.ts';

function Shown({ protocol }: { protocol: Protocol }): ReactNode {
  const { protocols } = useWorkspace();
  const [isPreviewing, setPreviewing] = useState(false);
  const { id, title, description } = protocol;
  const isOwn = !isBuiltInId(id, protocols);

  return (
    <section className="card flush sections scroll grow protocol" aria-label={t(term(title))}>
      <header className="stack tight">
        <div className="row">
          <h2 className="grow">{t(term(title))}</h2>
          {isOwn && (
            <Confirm
              title={t('Delete "{title}"?', { title })}
              action={t('Delete it')}
              onConfirm={() => attempt(call('protocols.remove', { id }))}
              text={t(
                'It can no longer be run. Sessions that ran it keep their own copy, and do not change.',
              )}
            >
              {(ask) => <IconButton icon={Trash2} label={t('Delete the protocol')} onClick={ask} />}
            </Confirm>
          )}
          {isOwn && (
            <Button
              icon={Download}
              onClick={() =>
                attempt(
                  call('media.pack', { media: mediaIn(protocol) }).then((media) =>
                    download(`${id}.json`, [protocolFileText(protocol, media)], 'application/json'),
                  ),
                )
              }
            >
              {t('Share as a file')}
            </Button>
          )}
          <Button icon={Play} onClick={() => setPreviewing(true)}>
            {t('Preview')}
          </Button>
          <Button
            look={isOwn ? undefined : 'primary'}
            icon={Copy}
            onClick={() =>
              edit(copyWith(draftCopyOf, isOwn ? protocol : inWindowLanguage(protocol), protocols))
            }
          >
            {t('Copy and edit')}
          </Button>
          {isOwn && (
            <Button look="primary" icon={Pencil} onClick={() => edit(protocol)}>
              {t('Edit')}
            </Button>
          )}
        </div>
        {description && <p className="muted">{t(term(description))}</p>}
      </header>
      <Outline protocol={protocol} />
      {isPreviewing && <PreviewDialog protocol={protocol} onClose={() => setPreviewing(false)} />}
    </section>
  );
}

function Library({ item }: { item: string | null }): ReactNode {
  const { protocols, settings } = useWorkspace();
  const [fault, setFault] = useState<string | null>(null);
  const [clashing, setClashing] = useState<Protocol | null>(null);
  const builtIn = PROTOCOLS.filter(({ id }) => isBuiltInId(id, protocols)).map((one) =>
    asConfigured(one, settings),
  );
  const all = [...builtIn, ...protocols];
  const shown = all.find(({ id }) => id === item) ?? all[0];
  const holderOf = (opened: Protocol): Protocol | undefined =>
    all.find(({ id }) => id.toLowerCase() === opened.id.toLowerCase());
  const open = async (json: unknown): Promise<void> => {
    setFault(null);
    const opened = parseProtocolFile(json);
    await call('media.unpack', { media: mediaIn(opened), packed: packedIn(json) });
    if (holderOf(opened)) setClashing(opened);
    else await saveAndShow(opened, false);
  };
  const linkTo = ({ id, title }: Protocol): ReactNode => (
    <a
      key={id}
      title={t(term(title))}
      href={hrefOf('protocols', id)}
      aria-current={id === shown.id || undefined}
    >
      <span className="clip">{t(term(title))}</span>
    </a>
  );
  return (
    <div className="screen">
      <header>
        <h1 className="grow">{t('Protocols')}</h1>
        <OpenJsonButton
          limitBytes={MAX_PROTOCOL_BYTES}
          onOpen={open}
          onFault={({ message }) => setFault(message)}
        >
          {t('Open a protocol file')}
        </OpenJsonButton>
        <Button icon={Plus} onClick={() => edit(BLANK_PROTOCOL)}>
          {t('New protocol')}
        </Button>
      </header>
      {fault && <Callout tone="error">{t(fault)}</Callout>}
      <div className="columns">
        <nav className="card scroll link-list protocol-list" aria-label={t('Protocols')}>
          <h2>{t('Built in')}</h2>
          {builtIn.map(linkTo)}
          <h2>{t('Your lab’s own')}</h2>
          {protocols.map(linkTo)}
          {protocols.length === 0 && (
            <p className="muted small">
              {t('There are none yet. Copy a built-in protocol, or start a new one.')}
            </p>
          )}
        </nav>
        <Shown key={shown.id} protocol={shown} />
      </div>
      {clashing && (
        <ClashDialog
          title={t('This protocol is already here')}
          protocol={clashing}
          onSave={(chosen, replace) => attempt(saveAndShow(chosen, replace))}
          onClose={() => setClashing(null)}
        >
          {t('The file has the same id as "{title}". Recorded sessions do not change, whatever you choose.', {
            title: t(term(holderOf(clashing)?.title ?? clashing.title)),
          })}
        </ClashDialog>
      )}
    </div>
  );
}

export function ProtocolsScreen({ item }: { item: string | null }): ReactNode {
  const draft = useDraft();
  return draft ? <Editor draft={draft} /> : <Library item={item} />;
}
