import { ArrowLeft, Printer } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { Button, IconButton } from '../../components/controls/Button.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { language, t } from '../../i18n.ts';
import { shownHelp, type HelpPage } from '../../state/help.ts';
import { RunningBar } from '../record/RunningBar.tsx';
import './help.css';
import { CONTENTS, search } from './manual.ts';
import { ManualPage } from './ManualPage.tsx';

const close = (): void => shownHelp.set(null);

/** A running visit goes on behind it, so its Stop comes along. */
export function HelpDialog({ first, visit }: { first: HelpPage; visit: VisitStatus | null }): ReactNode {
  const [trail, setTrail] = useState([first]);
  const [wanted, setWanted] = useState('');
  const shown = trail.at(-1)!;
  const open = (page: HelpPage): void => setTrail(page === shown ? trail : [...trail, page]);
  const isSearching = wanted.trim() !== '';
  const entries: { page: HelpPage; title: string; within?: string }[] = isSearching
    ? search(wanted)
    : CONTENTS;
  return (
    <Dialog title={t('Help')} className="help" onClose={close}>
      {visit && <RunningBar visit={visit} onLeave={close} />}
      <div className="columns">
        <div className="stack tight help-contents">
          <input
            type="search"
            aria-label={t('Search the manual')}
            placeholder={t('Search the manual')}
            value={wanted}
            onChange={({ target }) => setWanted(target.value)}
          />
          <nav className="scroll" aria-label={t('Pages of the manual')} lang="en">
            {entries.map(({ page, title, within = title }) => (
              <button
                key={page}
                type="button"
                className="plain"
                aria-current={page === (isSearching ? shown : shown.split('#')[0])}
                onClick={() => open(page)}
              >
                {title}
                {within !== title && <span className="muted small">{within}</span>}
              </button>
            ))}
          </nav>
          {entries.length === 0 && (
            <p className="muted" role="status">
              {t('No page has all these words.')}
            </p>
          )}
        </div>
        <ManualPage key={shown} page={shown} onOpen={open} />
      </div>
      <footer>
        <IconButton
          icon={ArrowLeft}
          label={t('Back')}
          data-repeats
          disabled={trail.length < 2}
          onClick={() => setTrail(trail.slice(0, -1))}
        />
        <span className="muted grow">{language() !== 'en' && t('The manual is in English.')}</span>
        {/* The browser holds the whole window while it prints. */}
        <Button icon={Printer} disabled={visit !== null} onClick={() => window.print()}>
          {t('Print')}
        </Button>
        <Button look="primary" shortcut="Escape" onClick={close}>
          {t('Close')}
        </Button>
      </footer>
    </Dialog>
  );
}
