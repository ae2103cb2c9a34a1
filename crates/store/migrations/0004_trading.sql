-- The trader is an account's address in its own events, and its perps account's id in the market's.
CREATE TABLE trading_events (
    chain_id    BIGINT NOT NULL,
    block       BIGINT NOT NULL,
    log_index   BIGINT NOT NULL,
    trader      TEXT NOT NULL,
    time        BIGINT NOT NULL,
    tx_hash     TEXT NOT NULL,
    event       TEXT NOT NULL,
    -- 1 for a fill, until the keeper has seen to its fee.
    fee_pending BIGINT NOT NULL,
    PRIMARY KEY (chain_id, block, log_index)
);
CREATE INDEX trading_events_of_trader ON trading_events (trader, time, chain_id, block, log_index);
CREATE INDEX trading_events_fee_pending ON trading_events (chain_id, block) WHERE fee_pending = 1;

-- Samples of index prices, for charts.
CREATE TABLE market_prices (
    chain_id  BIGINT NOT NULL,
    market_id BIGINT NOT NULL,
    time      BIGINT NOT NULL,
    price     TEXT NOT NULL,
    PRIMARY KEY (chain_id, market_id, time)
);
