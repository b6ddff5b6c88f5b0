function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 still shows in the zero half of its first Latin letter.
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes[1] !== 0 ? 'utf-16be' : 'utf-8';
}

/** Text as editors and spreadsheets save it. What is not Unicode is read as Windows-1252, and `guessed` says so. */
export function decodeText(bytes: Uint8Array): { text: string; guessed: boolean } {
  try {
    return { text: new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes), guessed: false };
  } catch {
    return { text: new TextDecoder('windows-1252').decode(bytes), guessed: true };
  }
}

/** Turns the pieces of a file, in order, into bytes in which ASCII is ASCII. It drops a byte-order mark. */
export function narrower(start: Uint8Array): (piece: Buffer) => Buffer {
  const encoding = encodingOf(start);
  if (encoding !== 'utf-8') {
    const decoder = new TextDecoder(encoding);
    return (piece) => Buffer.from(decoder.decode(piece, { stream: true }));
  }
  let markBytes = start[0] === 0xef && start[1] === 0xbb && start[2] === 0xbf ? 3 : 0;
  return (piece) => {
    const rest = piece.subarray(markBytes);
    markBytes = 0;
    return rest;
  };
}

/** A cell's text on one line, without what cannot be seen. */
export function tidyText(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}
