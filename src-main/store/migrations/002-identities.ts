// Identities that outlive export, import and merge; checksums; the bin; and the history of codes.
export const identities = `
-- A person has several once codes or workspaces have been joined. Oldest first.
CREATE TABLE identities (
  uid TEXT PRIMARY KEY,
  participant_id INTEGER NOT NULL REFERENCES participants ON DELETE CASCADE
) STRICT;
CREATE INDEX identities_by_participant ON identities (participant_id);
-- From their first session, so that a workspace and its backups agree however often each is upgraded.
INSERT INTO identities
  SELECT 'person:' || coalesce(
    (SELECT substr(sha256(uid), 1, 32) FROM sessions WHERE participant_id = participants.id ORDER BY id LIMIT 1),
    lower(hex(randomblob(16)))
  ), id FROM participants;

-- The uid of the session that this was exported from, or else its own.
ALTER TABLE sessions ADD origin TEXT NOT NULL DEFAULT '';
-- The same for the raw and the preprocessed version of a visit.
ALTER TABLE sessions ADD visit TEXT NOT NULL DEFAULT '';
UPDATE sessions SET origin = uid, visit = uid;
CREATE INDEX sessions_by_origin ON sessions (origin);
CREATE INDEX sessions_by_visit ON sessions (visit);

-- Apart from the chunks, so that one which is lost whole is missed, and no sample has to be written again here.
CREATE TABLE checksums (
  session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  start_sample INTEGER NOT NULL,
  sample_count INTEGER NOT NULL,
  crc32 INTEGER NOT NULL,
  PRIMARY KEY (session_id, start_sample)
) STRICT;
INSERT INTO checksums SELECT session_id, start_sample, sample_count, crc32(samples) FROM chunks;

CREATE TABLE bin (
  session_id INTEGER PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
  -- The session gives up its own meanwhile, so that its file can be imported again.
  uid TEXT NOT NULL,
  removed_at TEXT NOT NULL
) STRICT;

CREATE TABLE former_codes (
  id INTEGER PRIMARY KEY,
  participant_id INTEGER NOT NULL REFERENCES participants ON DELETE CASCADE,
  kind TEXT NOT NULL CHECK (kind IN ('code', 'joined')),
  code TEXT NOT NULL,
  new_code TEXT NOT NULL,
  at TEXT NOT NULL,
  operator TEXT NOT NULL,
  reason TEXT NOT NULL
) STRICT;
CREATE INDEX former_codes_by_participant ON former_codes (participant_id);

-- What merges have brought, as it was then, so that it is not added again after it has been edited here.
CREATE TABLE merged_protocols (digest TEXT PRIMARY KEY) STRICT;

UPDATE results SET evaluation_json = json_set(evaluation_json, '$.holdsWithdrawn', json('true'))
  WHERE evaluation_json ->> '$.warnings' LIKE '%Somebody has withdrawn since.%';
UPDATE models SET evaluation_json = json_set(evaluation_json, '$.holdsWithdrawn', json('true'))
  WHERE evaluation_json ->> '$.warnings' LIKE '%Somebody has withdrawn since.%';
`;
