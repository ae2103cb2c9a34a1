-- What has yet to become a webhook is marked on the row itself, so no crash can come between the two.
-- For a job it is the outcome that was announced, since a reorg or a second try can give it another.
ALTER TABLE jobs ADD COLUMN announced TEXT NOT NULL DEFAULT '';
CREATE INDEX jobs_unannounced ON jobs (position) WHERE status IN ('executed', 'failed') AND announced <> status;

ALTER TABLE activity ADD COLUMN announced BIGINT NOT NULL DEFAULT 0;
CREATE INDEX activity_unannounced ON activity (time) WHERE announced = 0;

-- Messages that an endpoint has not taken yet.
CREATE TABLE webhook_messages (
    endpoint TEXT NOT NULL,
    id       TEXT NOT NULL,
    body     TEXT NOT NULL,
    attempts BIGINT NOT NULL,
    due_at   BIGINT NOT NULL,
    PRIMARY KEY (endpoint, id)
);
CREATE INDEX webhook_messages_due ON webhook_messages (endpoint, due_at);

-- Settings that the accounts in this database depend on.
CREATE TABLE pinned_settings (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
);
