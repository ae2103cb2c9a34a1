use std::io;
use std::net::IpAddr;

use mailin::response::{OK, TRANSACTION_FAILED};
use mailin::{Action, Handler, Response, SessionBuilder};
use mailparse::{MailHeaderMap, MailParseError};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};

use super::{HOST_NAME, Inbox, Mail, keep};

const MAX_CONNECTION_BYTES: u64 = 1 << 20;

pub async fn serve(listener: TcpListener, inbox: Inbox) {
    while let Ok((stream, peer)) = listener.accept().await {
        let receiver =
            Receiver { inbox: inbox.clone(), from: String::new(), to: Vec::new(), data: Vec::new() };
        tokio::spawn(async move {
            if let Err(error) = converse(stream, peer.ip(), receiver).await {
                tracing::debug!(%error, "an SMTP connection broke");
            }
        });
    }
}

async fn converse(mut stream: TcpStream, peer: IpAddr, receiver: Receiver) -> io::Result<()> {
    let (reader, mut writer) = stream.split();
    let mut reader = BufReader::new(reader.take(MAX_CONNECTION_BYTES));
    let mut session = SessionBuilder::new(HOST_NAME).build(peer, receiver);
    let mut response = session.greeting();
    loop {
        if response.action != Action::NoReply {
            writer.write_all(&response.buffer()?).await?;
        }
        let mut line = Vec::new();
        if response.action == Action::Close || reader.read_until(b'\n', &mut line).await? == 0 {
            return Ok(());
        }
        response = session.process(&line);
    }
}

struct Receiver {
    inbox: Inbox,
    from: String,
    to: Vec<String>,
    data: Vec<u8>,
}

impl Receiver {
    fn parse(&self) -> Result<Mail, MailParseError> {
        let message = mailparse::parse_mail(&self.data)?;
        Ok(Mail {
            from: self.from.clone(),
            to: self.to.clone(),
            subject: message.headers.get_first_value("Subject").unwrap_or_default(),
            headers: String::from_utf8_lossy(message.get_headers().get_raw_bytes()).into(),
            text: message.get_body()?.replace("\r\n", "\n"),
        })
    }
}

impl Handler for Receiver {
    fn rcpt(&mut self, to: &str) -> Response {
        if to.ends_with(".invalid") { Response::custom(550, "5.1.1 No such mailbox".into()) } else { OK }
    }

    fn data_start(&mut self, client: &str, from: &str, _is_8bit: bool, to: &[String]) -> Response {
        let trace = format!("Received: from {client} by {HOST_NAME}\r\n");
        (self.from, self.to, self.data) = (from.to_owned(), to.to_vec(), trace.into_bytes());
        OK
    }

    fn data(&mut self, line: &[u8]) -> io::Result<()> {
        self.data.extend_from_slice(line);
        Ok(())
    }

    fn data_end(&mut self) -> Response {
        let Ok(mail) = self.parse() else { return TRANSACTION_FAILED };
        keep(&self.inbox, mail);
        OK
    }
}
