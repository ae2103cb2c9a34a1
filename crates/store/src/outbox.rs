//! Mail that waits to be sent.

use crate::column::{int, uint};
use crate::{Result, Store, Write};

pub struct Letter {
    pub recipient: String,
    pub subject: String,
    pub body: String,
    /// When it is no longer worth sending.
    pub expires_at: u64,
}

pub struct QueuedLetter {
    pub id: u64,
    pub attempts: u64,
    pub letter: Letter,
}

impl Store {
    /// The next to send. Those that have failed least come first, so that no bad address holds up the rest.
    pub async fn due_letter(&self, now: u64) -> Result<Option<QueuedLetter>> {
        let sql = "SELECT id, attempts, recipient, subject, body, expires_at FROM outbox
                   WHERE due_at <= $1 ORDER BY attempts, id LIMIT 1";
        let row = sqlx::query_as(sql).bind(int(now)).fetch_optional(&self.reader).await?;
        Ok(row.map(|(id, attempts, recipient, subject, body, expires_at)| QueuedLetter {
            id: uint(id),
            attempts: uint(attempts),
            letter: Letter { recipient, subject, body, expires_at: uint(expires_at) },
        }))
    }

    /// The id of the last notification that has been considered for mail, or zero.
    pub async fn mailed_through(&self) -> Result<u64> {
        self.counter("mailed").await
    }
}

impl Write {
    pub async fn queue_letter(&mut self, letter: &Letter) -> Result<()> {
        let id = self.next_number("outbox").await?;
        let sql = "INSERT INTO outbox (id, recipient, subject, body, attempts, due_at, expires_at)
                   VALUES ($1, $2, $3, $4, 0, 0, $5)";
        let query = sqlx::query(sql).bind(id).bind(&letter.recipient).bind(&letter.subject);
        query.bind(&letter.body).bind(int(letter.expires_at)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn retry_letter(&mut self, id: u64, due_at: u64) -> Result<()> {
        let query = sqlx::query("UPDATE outbox SET attempts = attempts + 1, due_at = $2 WHERE id = $1");
        query.bind(int(id)).bind(int(due_at)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn remove_letter(&mut self, id: u64) -> Result<()> {
        sqlx::query("DELETE FROM outbox WHERE id = $1").bind(int(id)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn set_mailed_through(&mut self, notification: u64) -> Result<()> {
        let sql = "INSERT INTO counters (name, value) VALUES ('mailed', $1)
                   ON CONFLICT (name) DO UPDATE SET value = $1";
        sqlx::query(sql).bind(int(notification)).execute(&mut *self.0).await?;
        Ok(())
    }
}
