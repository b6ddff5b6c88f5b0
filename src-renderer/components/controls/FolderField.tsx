import { FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { Button } from './Button.tsx';

interface Props {
  /** Null until one has been chosen. */
  folder: string | null;
  choose(): Promise<unknown>;
  className?: string;
}

export function FolderField({ folder, choose, className = '' }: Props): ReactNode {
  return (
    <div className={`field ${className}`}>
      <span className="label">{t('Save in')}</span>
      <Button icon={FolderOpen} title={folder ?? undefined} onClick={() => attempt(choose())}>
        <span className="clip">{folder ?? t('Choose a folder')}</span>
      </Button>
    </div>
  );
}
