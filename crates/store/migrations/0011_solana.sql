-- The Solana vaults that the service follows. Their state is read from the cluster, never kept here.
CREATE TABLE solana_vaults (
    account          TEXT PRIMARY KEY REFERENCES accounts (address),
    -- Rises whenever there may be new work, so that a keeper's check cannot put that off.
    revision         BIGINT NOT NULL,
    due_at           BIGINT NOT NULL,
    -- In base58: what a current Owner signed through this service.
    recovery_address TEXT,
    -- A key update for this vault alone.
    repair           TEXT,
    -- JSON, with the signed bytes of the transaction that is in flight.
    progress         TEXT NOT NULL
);
CREATE INDEX solana_vaults_due ON solana_vaults (due_at);

CREATE TABLE solana_operations (
    id          TEXT PRIMARY KEY,
    account     TEXT NOT NULL REFERENCES solana_vaults (account),
    position    BIGINT NOT NULL,
    -- Which of the vault's two nonces it spends.
    lane        TEXT NOT NULL CHECK (lane IN ('owner', 'rescue')),
    content     TEXT NOT NULL,
    time        BIGINT NOT NULL,
    -- The lamports that it takes from the sponsorship budget.
    cost        BIGINT NOT NULL,
    status      TEXT NOT NULL CHECK (status IN ('queued', 'sent', 'executed', 'failed')),
    executed_in TEXT,
    failure     TEXT
);
CREATE INDEX solana_operations_open ON solana_operations (account, position) WHERE status IN ('queued', 'sent');
CREATE INDEX solana_operations_of_account ON solana_operations (account, time);
CREATE INDEX solana_operations_by_time ON solana_operations (time);
