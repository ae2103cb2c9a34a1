-- Which budgets a job draws on.
ALTER TABLE jobs ADD COLUMN funding TEXT NOT NULL DEFAULT 'sponsored';

-- An account keeps to one sender until its transactions are final.
CREATE INDEX jobs_senders ON jobs (account, chain_id, sender) WHERE sender IS NOT NULL;
CREATE INDEX jobs_defences ON jobs (chain_id, account) WHERE funding = 'defence' AND status IN ('queued', 'sent');

-- The gas that each budget has given out on a day, counted in UTC from 1970.
CREATE TABLE budgets (
    chain_id BIGINT NOT NULL,
    day      BIGINT NOT NULL,
    name     TEXT NOT NULL,
    gas      BIGINT NOT NULL,
    PRIMARY KEY (chain_id, day, name)
);
