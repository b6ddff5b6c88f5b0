import { t } from '../../i18n.ts';

/** Why a typed name is no file name on some system; null if it is one. */
export function nameFault(name: string): string | null {
  return /^\.*$|[/\\:*?"<>|]/.test(name) ? t('Enter a name, without any of / \\ : * ? " < > |') : null;
}
