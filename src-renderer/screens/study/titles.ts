import type { Declared } from '../../../src-shared/study/variables/declared.ts';
import { t } from '../../i18n.ts';

export const TYPE_TITLES: Record<Declared['type'], string> = {
  number: t('Number'),
  category: t('Category'),
  text: t('Text'),
  date: t('Date'),
};

export const SCOPE_TITLES: Record<Declared['scope'], string> = {
  participant: t('The person'),
  session: t('Each visit'),
};
