import { CircleAlert, CircleCheck, X } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { IconButton } from '../components/controls/Button.tsx';
import { t } from '../i18n.ts';
import { notice } from '../state/notices.ts';
import { useStore } from '../store.ts';

const SHOWN_MS = { done: 4000, error: 15_000 };

export function Toast(): ReactNode {
  const current = useStore(notice);
  useEffect(() => {
    if (!current) return undefined;
    const timer = setTimeout(() => notice.set(null), SHOWN_MS[current.tone]);
    return () => clearTimeout(timer);
  }, [current]);
  if (!current) return null;
  const isError = current.tone === 'error';
  return (
    <div className={`toast ${current.tone}`} role={isError ? 'alert' : 'status'}>
      {isError ? <CircleAlert /> : <CircleCheck />}
      <span>{t(isError ? t(current.text) : current.text)}</span>
      <IconButton icon={X} label={t('Dismiss [message]')} onClick={() => notice.set(null)} />
    </div>
  );
}
