// Messages as data, a study's plan and roster, and room for further streams and for media.
export const study = `
-- The message that the text beside it words. NULL for a user's own text.
ALTER TABLE annotations ADD coded_json TEXT;
ALTER TABLE gaps ADD coded_json TEXT;

-- The visit of the study's plan that it was for; NULL if none.
ALTER TABLE sessions ADD visit_name TEXT;
-- The measures of its heart and skin, worked out from its streams; NULL if it has none.
ALTER TABLE sessions ADD body_json TEXT;

-- Its plan, the seed of its allocation, and the digest of the passphrase that shows hidden groups.
CREATE TABLE study (
  key TEXT PRIMARY KEY,
  value_json TEXT NOT NULL
) STRICT;

CREATE TABLE variables (
  id TEXT PRIMARY KEY,
  variable_json TEXT NOT NULL
) STRICT;

-- Only ever added to. Of those with one person, field and spot, the last holds.
CREATE TABLE entries (
  id INTEGER PRIMARY KEY,
  -- The same in every copy of the workspace.
  uid TEXT NOT NULL UNIQUE,
  participant_id INTEGER NOT NULL REFERENCES participants ON DELETE CASCADE,
  field TEXT NOT NULL,
  spot TEXT NOT NULL,
  -- NULL takes the value back.
  value ANY,
  at TEXT NOT NULL,
  operator TEXT NOT NULL,
  reason TEXT NOT NULL
) STRICT;
CREATE INDEX entries_by_participant ON entries (participant_id, field, spot);

-- How far each list of groups has been used. A place stays used when its person withdraws.
CREATE TABLE draws (
  list TEXT PRIMARY KEY,
  count INTEGER NOT NULL
) STRICT;

-- A question and its leading result, without anybody's code or value.
CREATE TABLE analyses (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  question_json TEXT NOT NULL UNIQUE,
  kept_at TEXT NOT NULL,
  kept_json TEXT NOT NULL
) STRICT;

-- Signals beside a session's first, whose sample count is its clock.
CREATE TABLE streams (
  session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  stream INTEGER NOT NULL,
  header_json TEXT NOT NULL,
  sample_count INTEGER NOT NULL,
  PRIMARY KEY (session_id, stream)
) STRICT;

CREATE TABLE stream_chunks (
  session_id INTEGER NOT NULL,
  stream INTEGER NOT NULL,
  start_sample INTEGER NOT NULL,
  sample_count INTEGER NOT NULL,
  -- Where its first sample lies on the session's clock.
  anchor_sample REAL NOT NULL,
  crc32 INTEGER NOT NULL,
  samples BLOB NOT NULL,
  PRIMARY KEY (session_id, stream, start_sample),
  FOREIGN KEY (session_id, stream) REFERENCES streams ON DELETE CASCADE
) STRICT;

CREATE INDEX stream_chunks_in_time ON stream_chunks (session_id, stream, anchor_sample);

-- Pictures, sounds and films, by the SHA-256 of their bytes.
CREATE TABLE media (
  digest TEXT NOT NULL,
  -- NULL for a protocol's. A person's own go when they withdraw.
  participant_id INTEGER REFERENCES participants ON DELETE CASCADE,
  type TEXT NOT NULL,
  bytes BLOB NOT NULL,
  UNIQUE (digest, participant_id)
) STRICT;
`;
