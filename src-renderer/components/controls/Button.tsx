import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { t } from '../../i18n.ts';

export const KEY_TITLES: Partial<Record<string, string>> = {
  Escape: t('Esc'),
  Enter: t('Enter [key]'),
  Space: t('Space [key]'),
};

interface Props extends ComponentProps<'button'> {
  look?: 'primary' | 'danger' | 'quiet';
  icon?: LucideIcon;
  /** The key that does the same. It is only shown; `useKeys` binds it. */
  shortcut?: string;
}

export function Button({ look, icon: Icon, shortcut, className = '', children, ...rest }: Props): ReactNode {
  return (
    <button
      type="button"
      className={`button ${look ?? ''} ${className}`}
      aria-keyshortcuts={shortcut}
      {...rest}
    >
      {Icon && <Icon />}
      {children}
      {shortcut && <kbd aria-hidden>{shortcut.replace(/[A-Z][a-z]+/g, (key) => KEY_TITLES[key] ?? key)}</kbd>}
    </button>
  );
}

export function IconButton({ label, ...rest }: Props & { label: string; icon: LucideIcon }): ReactNode {
  return <Button look="quiet" className="icon" aria-label={label} title={label} {...rest} />;
}
