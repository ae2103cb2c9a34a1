//! The messages that wait for each webhook endpoint.

use crate::column::{int, uint};
use crate::{Result, Store, Write};

pub struct WebhookMessage {
    pub id: String,
    pub body: String,
    pub attempts: u64,
}

impl Store {
    /// Those that have waited longest come first.
    pub async fn due_messages(&self, endpoint: &str, now: u64, limit: u32) -> Result<Vec<WebhookMessage>> {
        let sql = "SELECT id, body, attempts FROM webhook_messages WHERE endpoint = $1 AND due_at <= $2
                   ORDER BY due_at LIMIT $3";
        let query = sqlx::query_as(sql).bind(endpoint).bind(int(now)).bind(i64::from(limit));
        let rows: Vec<(String, String, i64)> = query.fetch_all(&self.reader).await?;
        Ok(rows
            .into_iter()
            .map(|(id, body, tries)| WebhookMessage { id, body, attempts: uint(tries) })
            .collect())
    }
}

impl Write {
    /// Does nothing if it waits already.
    pub async fn queue_message(&mut self, endpoint: &str, id: &str, body: &str, due_at: u64) -> Result<()> {
        let sql =
            "INSERT INTO webhook_messages (endpoint, id, body, attempts, due_at) VALUES ($1, $2, $3, 0, $4)
                   ON CONFLICT DO NOTHING";
        sqlx::query(sql).bind(endpoint).bind(id).bind(body).bind(int(due_at)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn retry_message(&mut self, endpoint: &str, id: &str, due_at: u64) -> Result<()> {
        let sql = "UPDATE webhook_messages SET attempts = attempts + 1, due_at = $3 WHERE endpoint = $1 AND id = $2";
        sqlx::query(sql).bind(endpoint).bind(id).bind(int(due_at)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn remove_message(&mut self, endpoint: &str, id: &str) -> Result<()> {
        let query = sqlx::query("DELETE FROM webhook_messages WHERE endpoint = $1 AND id = $2");
        query.bind(endpoint).bind(id).execute(&mut *self.0).await?;
        Ok(())
    }
}
