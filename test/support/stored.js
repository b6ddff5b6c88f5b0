import { join } from 'node:path';
import Sqlite from 'better-sqlite3';

/** A session's samples by channel, read from the file itself and not through the product's reader. */
export function storedSamples(workspace, sessionId) {
  const db = new Sqlite(join(workspace, 'stillwave.sqlite'), { readonly: true });
  try {
    const session = db
      .prepare('SELECT channels_json, sample_count FROM sessions WHERE id = ?')
      .get(sessionId);
    const channels = JSON.parse(session.channels_json).map(() =>
      new Float32Array(session.sample_count).fill(NaN),
    );
    for (const chunk of db.prepare('SELECT * FROM chunks WHERE session_id = ?').iterate(sessionId)) {
      channels.forEach((values, channel) => {
        for (let i = 0; i < chunk.sample_count; i++)
          values[chunk.start_sample + i] = chunk.samples.readFloatLE(4 * (channel * chunk.sample_count + i));
      });
    }
    return channels;
  } finally {
    db.close();
  }
}
