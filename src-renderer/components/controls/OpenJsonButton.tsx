import { FolderOpen } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { parseJson } from '../../../src-shared/json-text.ts';
import { t } from '../../i18n.ts';
import { Button } from './Button.tsx';

interface Props {
  limitBytes: number;
  onOpen(json: unknown): unknown;
  onFault(error: UserError): void;
  children: ReactNode;
}

/** JSON begins with an ASCII character, so UTF-16 shows in its first two bytes, with or without a byte-order mark. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding =
    first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new UserError(t('it is not Unicode text. Save it as UTF-8.'));
  }
}

export function OpenJsonButton({ limitBytes, onOpen, onFault, children }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const open = async (file: File): Promise<void> => {
    try {
      if (file.size > limitBytes)
        throw new UserError(
          t('It is larger than the limit of {limitMb} MB.', { limitMb: limitBytes / 2 ** 20 }),
        );
      await onOpen(parseJson(decode(new Uint8Array(await file.arrayBuffer()))));
    } catch (error) {
      onFault(new UserError(`${file.name}: ${t(messageOf(error))}`));
    }
  };
  return (
    <>
      <Button icon={FolderOpen} onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        hidden
        type="file"
        accept=".json"
        onChange={({ target }) => {
          if (target.files?.[0]) void open(target.files[0]);
          target.value = '';
        }}
      />
    </>
  );
}
