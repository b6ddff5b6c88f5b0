// Files that are loaded ahead, so that each starts at once. Both windows keep theirs here.
import { useEffect, useEffectEvent, useState } from 'react';
import type { Picture } from '../../src-shared/api/participant-view.ts';
import type { Media, MediaFile } from '../../src-shared/study/protocol/media.ts';

export interface Loaded {
  url: string;
  /** A picture stays decoded while this is held. */
  image?: HTMLImageElement;
}

function urlOf({ type, bytes }: MediaFile): string {
  return URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type }));
}

async function load(kind: Media['kind'], file: MediaFile): Promise<Loaded> {
  const url = urlOf(file);
  if (kind !== 'picture') return { url };
  const image = Object.assign(new Image(), { src: url });
  await image.decode();
  return { url, image };
}

/** By digest: null if it failed, and absent while it loads. What is no longer wanted is let go. */
export function useLoaded(
  wanted: readonly Picture[],
  read: (digest: string) => Promise<MediaFile>,
): Partial<Record<string, Loaded | null>> {
  const [loaded, setLoaded] = useState<Partial<Record<string, Loaded | null>>>({});
  const [begun] = useState(() => new Map<string, Promise<Loaded | null>>());
  const follow = useEffectEvent((now: readonly Picture[]) => {
    for (const [digest, loading] of begun) {
      if (now.some((one) => one.digest === digest)) continue;
      begun.delete(digest);
      void loading.then((one) => {
        if (one) URL.revokeObjectURL(one.url);
        setLoaded((old) => ({ ...old, [digest]: undefined }));
      });
    }
    for (const { digest, kind } of now) {
      if (begun.has(digest)) continue;
      const loading = read(digest)
        .then((file) => load(kind, file))
        .catch(() => null);
      begun.set(digest, loading);
      void loading.then((one) => setLoaded((old) => ({ ...old, [digest]: one })));
    }
  });
  useEffect(() => follow(wanted));
  useEffect(() => () => follow([]), []);
  return loaded;
}
