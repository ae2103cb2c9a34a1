use std::collections::VecDeque;

use axum::response::Html;

use super::Mail;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark">
<title>Mailbox</title>
<h1>Mailbox</h1>
<p>The mail and SMS that this Holdfast has sent since it started, newest first. Nothing leaves this machine.</p>
"#;

pub fn render(inbox: &VecDeque<Mail>) -> Html<String> {
    let articles = inbox.iter().map(|mail| {
        let (subject, to, text) = (escape(&mail.subject), escape(&mail.to.join(", ")), escape(&mail.text));
        format!("<hr><article><h2>{subject}</h2><p>To {to}</p><pre>{text}</pre></article>\n")
    });
    Html(HEAD.to_owned() + &articles.collect::<String>())
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_mail_stays_text() {
        let markup = || "<b>&".to_owned();
        let mail =
            Mail { from: markup(), to: vec![markup()], subject: markup(), text: markup(), ..Mail::default() };
        let page = render(&[mail].into()).0;
        assert_eq!(page.matches("&lt;b&gt;&amp;").count(), 3);
        assert!(!page.contains("<b>"));
    }
}
