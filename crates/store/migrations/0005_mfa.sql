-- The key nodes keep the enrolment. These columns are its last state seen here.
CREATE TABLE mfa_users (
    account   TEXT PRIMARY KEY REFERENCES users (account),
    enrolment TEXT NOT NULL,
    version   BIGINT NOT NULL,
    policy    TEXT NOT NULL
);

CREATE TABLE mfa_factors (
    id          TEXT PRIMARY KEY,
    account     TEXT NOT NULL REFERENCES mfa_users (account),
    sealed      TEXT NOT NULL,
    -- A keyed hash of the address, for an email.
    lookup      TEXT UNIQUE,
    -- The last TOTP step, or a passkey's signature counter.
    counter     BIGINT NOT NULL,
    -- Set until the nodes are seen to have adopted it: the enrolment's version that would.
    pending_for BIGINT,
    added_at    BIGINT NOT NULL
);
CREATE INDEX mfa_factors_of_account ON mfa_factors (account);

CREATE TABLE mfa_sessions (
    token_hash TEXT PRIMARY KEY,
    account    TEXT NOT NULL REFERENCES mfa_users (account),
    expires_at BIGINT NOT NULL
);
CREATE INDEX mfa_sessions_of_account ON mfa_sessions (account);
CREATE INDEX mfa_sessions_by_expiry ON mfa_sessions (expires_at);

CREATE TABLE mfa_flows (
    id_hash    TEXT PRIMARY KEY,
    sealed     TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX mfa_flows_by_expiry ON mfa_flows (expires_at);

-- Guesses and unanswered codes, in fixed windows.
CREATE TABLE mfa_attempts (
    subject TEXT PRIMARY KEY,
    spent   BIGINT NOT NULL,
    ends_at BIGINT NOT NULL
);
CREATE INDEX mfa_attempts_by_end ON mfa_attempts (ends_at);

CREATE TABLE attestation_keys (
    day    BIGINT PRIMARY KEY,
    sealed TEXT NOT NULL
);
