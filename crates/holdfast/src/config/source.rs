//! Settings that may be kept outside the file. No message repeats one.

use std::fmt;
use std::path::{Path, PathBuf};

use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, anyhow, ensure};
use holdfast_protocol::input;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::{Deserialize, Deserializer, Serialize, de};
use url::Url;

use crate::key_files::KeyFiles;
use crate::{arguments, files};

const FORMS: &str = "{ file = \"PATH\" } or { env = \"NAME\" }";

/// A text that is written in place, or kept as a [`Secret`] is: a URL, which may hold a password.
#[derive(Clone, Serialize)]
#[serde(untagged)]
pub enum Source {
    Plain(String),
    Kept(Secret),
}

/// Never written in place, so that the settings can be shared and kept in version control.
#[derive(Clone, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Secret {
    File(PathBuf),
    Env(String),
}

/// A private key in hex, or a keystore with its password.
pub struct Key {
    secret: Secret,
    password: Option<Secret>,
}

/// One node's URL, or a list in the order of preference.
#[derive(Serialize)]
pub struct Nodes(pub Vec<Source>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    file: Option<PathBuf>,
    env: Option<String>,
    password: Option<Secret>,
}

impl Source {
    /// Paths are relative to `folder`.
    pub fn read(&self, folder: &Path) -> Result<String> {
        match self {
            Self::Plain(text) => Ok(input::trim(text).to_owned()),
            Self::Kept(secret) => secret.read(folder),
        }
    }

    pub fn url(&self, folder: &Path) -> Result<Url> {
        arguments::http_url(&self.read(folder)?)
    }
}

impl Secret {
    pub fn read(&self, folder: &Path) -> Result<String> {
        Ok(input::trim(&self.read_untrimmed(folder)?).to_owned())
    }

    fn read_untrimmed(&self, folder: &Path) -> Result<String> {
        let text = match self {
            Self::File(path) => files::read_text(&folder.join(path))?,
            Self::Env(name) => {
                std::env::var(name).map_err(|_| anyhow!("{self} is not set, or is not text"))?
            }
        };
        ensure!(!input::trim(&text).is_empty(), "{self} is empty");
        Ok(text)
    }

    pub fn file(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }
}

impl Key {
    pub fn read(&self, folder: &Path) -> Result<PrivateKeySigner> {
        let password = || {
            let advice = "it is a keystore, so add `password = { file = \"PATH\" }` or `password = { env = \"NAME\" }`";
            self.password.as_ref().context(advice)?.read_untrimmed(folder)
        };
        let key = KeyFiles::of_text(&self.secret.read(folder)?, password);
        key.with_context(|| format!("cannot use the key in {}", self.secret))
    }

    /// The file that is enough to use it.
    pub fn file(&self) -> Option<&Path> {
        self.password.as_ref().unwrap_or(&self.secret).file()
    }
}

impl fmt::Display for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => write!(f, "the file {}", path.display()),
            Self::Env(name) => write!(f, "the variable {name}"),
        }
    }
}

/// What stands where a text, a table or a list of those may.
enum Written {
    Text(String),
    Key(Key),
    List(Vec<Source>),
}

impl<'de> Deserialize<'de> for Written {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Forms;
        impl<'de> de::Visitor<'de> for Forms {
            type Value = Written;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "a text in quotes, {FORMS}")
            }

            fn visit_str<E>(self, text: &str) -> Result<Written, E> {
                Ok(Written::Text(text.to_owned()))
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, list: A) -> Result<Written, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(list)).map(Written::List)
            }

            fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Written, A::Error> {
                let Table { file, env, password } = Table::deserialize(MapAccessDeserializer::new(table))?;
                let secret = match (file, env) {
                    (Some(path), None) if !is_a_secret(&path.to_string_lossy()) => Secret::File(path),
                    (None, Some(name)) if !is_a_secret(&name) => Secret::Env(name),
                    _ => return Err(misplaced()),
                };
                Ok(Written::Key(Key { secret, password }))
            }
        }
        deserializer.deserialize_any(Forms)
    }
}

/// Messages name a file or a variable, so a secret that stands in the name's place must not get that far.
fn is_a_secret(name: &str) -> bool {
    input::bytes(name).is_ok_and(|bytes| bytes.len() >= 32)
        || name.contains("://")
        || name.starts_with("whsec_")
}

fn misplaced<E: de::Error>() -> E {
    E::custom(format!("a secret is not written here: name where it is, with {FORMS}"))
}

impl Written {
    fn source<E: de::Error>(self) -> Result<Source, E> {
        match self {
            Self::Text(text) => Ok(Source::Plain(text)),
            Self::Key(Key { secret, password: None }) => Ok(Source::Kept(secret)),
            Self::Key(_) => Err(E::custom("only a keystore has a `password`")),
            Self::List(_) => Err(E::custom("expected one value, not a list")),
        }
    }
}

impl<'de> Deserialize<'de> for Source {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Written::deserialize(deserializer)?.source()
    }
}

impl<'de> Deserialize<'de> for Secret {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Source::deserialize(deserializer)? {
            Source::Kept(secret) => Ok(secret),
            Source::Plain(_) => Err(misplaced()),
        }
    }
}

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Written::deserialize(deserializer)? {
            Written::Key(key) => Ok(key),
            _ => Err(misplaced()),
        }
    }
}

impl<'de> Deserialize<'de> for Nodes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let nodes = match Written::deserialize(deserializer)? {
            Written::List(nodes) => nodes,
            one => vec![one.source()?],
        };
        let is_no_url =
            |node: &Source| matches!(node, Source::Plain(text) if arguments::http_url(text).is_err());
        if nodes.is_empty() || nodes.iter().any(is_no_url) {
            return Err(de::Error::custom(
                "`rpc` must be a URL that starts with http:// or https://, or a list of them",
            ));
        }
        Ok(Self(nodes))
    }
}
