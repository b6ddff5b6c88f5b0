import { CircleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/errors.ts';
import type { Words } from '../../src-shared/messages/message.ts';
import { Button } from '../components/controls/Button.tsx';
import { Empty } from '../components/layout/Empty.tsx';
import { t } from '../i18n.ts';

/** Keeps a fault in one screen from blanking the window. */
export class ScreenBoundary extends Component<{ children: ReactNode }, { fault: string | null }> {
  override state = { fault: null as string | null };

  static getDerivedStateFromError(error: unknown): { fault: Words } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    const { fault } = this.state;
    if (fault === null) return this.props.children;
    return (
      <Empty
        isScreen
        icon={CircleAlert}
        title={t('This screen failed')}
        text={t('A running session goes on, and nothing is lost. The cause: {fault}', { fault: t(fault) })}
      >
        <Button look="primary" onClick={() => location.reload()}>
          {t('Reload')}
        </Button>
      </Empty>
    );
  }
}
