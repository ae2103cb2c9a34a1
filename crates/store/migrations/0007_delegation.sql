-- Times here are in milliseconds, as nonces carry them.

-- A row is never deleted, and keeps its signature after a revocation.
CREATE TABLE grants (
    id            TEXT PRIMARY KEY,
    number        BIGINT NOT NULL,
    account       TEXT NOT NULL REFERENCES accounts (address),
    chain_id      BIGINT NOT NULL,
    label         TEXT,
    content       TEXT NOT NULL,
    signature     TEXT NOT NULL,
    granted_at    BIGINT NOT NULL,
    -- Where the chain revoked or invalidated it.
    revoked_block BIGINT
);
CREATE INDEX grants_of_account ON grants (account, number);
CREATE INDEX grants_by_time ON grants (account, chain_id, granted_at);
CREATE INDEX grants_revoked ON grants (chain_id, revoked_block) WHERE revoked_block IS NOT NULL;

CREATE TABLE resting_orders (
    id            TEXT PRIMARY KEY,
    number        BIGINT NOT NULL,
    account       TEXT NOT NULL REFERENCES accounts (address),
    chain_id      BIGINT NOT NULL,
    grant_id      TEXT NOT NULL REFERENCES grants (id),
    market_id     BIGINT NOT NULL,
    content       TEXT NOT NULL,
    proof         TEXT NOT NULL,
    placed_at     BIGINT NOT NULL,
    -- Which price it waits for, and in which direction. The price has 64 hex digits, so that it sorts.
    watch         TEXT NOT NULL,
    price         TEXT NOT NULL,
    -- 1 from before its trigger is queued until that has an outcome.
    claimed       BIGINT NOT NULL,
    cancel_reason TEXT,
    -- Where the chain closed it: with a transaction by triggering it, and without one by cancelling it.
    final_block   BIGINT,
    tx_hash       TEXT,
    -- Why the latest try came to nothing, and when the next is due.
    hold          TEXT,
    retry_at      BIGINT NOT NULL,
    pause         BIGINT NOT NULL
);
CREATE INDEX resting_orders_of_account ON resting_orders (account, number);
CREATE INDEX resting_orders_by_time ON resting_orders (account, chain_id, placed_at);
CREATE INDEX resting_orders_open ON resting_orders (account, number)
    WHERE final_block IS NULL AND (cancel_reason IS NULL OR claimed = 1);
CREATE INDEX resting_orders_waiting ON resting_orders (chain_id, market_id, watch, price)
    WHERE final_block IS NULL AND cancel_reason IS NULL AND claimed = 0;
CREATE INDEX resting_orders_claimed ON resting_orders (chain_id) WHERE claimed = 1;
CREATE INDEX resting_orders_final ON resting_orders (chain_id, final_block) WHERE final_block IS NOT NULL;

-- What the chains have ended, so that a grant or an order that arrives later is refused.
CREATE TABLE endings (
    chain_id  BIGINT NOT NULL,
    block     BIGINT NOT NULL,
    log_index BIGINT NOT NULL,
    account   TEXT NOT NULL REFERENCES accounts (address),
    kind      TEXT NOT NULL CHECK (kind IN ('key', 'keys', 'order', 'orders')),
    -- A grant's or an order's id. The zero address stands for every grant, and market 0 for every market.
    subject   TEXT NOT NULL,
    market_id BIGINT NOT NULL,
    through   BIGINT NOT NULL,
    PRIMARY KEY (chain_id, block, log_index)
);
CREATE INDEX endings_of_account ON endings (account, chain_id, subject);
CREATE INDEX endings_by_time ON endings (account, chain_id, through);
