use std::borrow::Cow;
use std::path::PathBuf;

/// The built pages: `app/*` and `signer/*`, each with an `index.html`.
#[derive(Clone, Debug)]
pub enum Bundle {
    /// Paths, such as `app/index.html`, with their contents.
    Memory(&'static [(&'static str, &'static [u8])]),
    /// Read at each request, so that a new build shows at once.
    Folder(PathBuf),
}

impl Bundle {
    /// `path` is taken as the request gave it, and never decoded.
    pub(crate) async fn read(&self, path: &str) -> Option<Cow<'static, [u8]>> {
        if !path.split('/').all(is_plain_name) {
            return None;
        }
        match self {
            Self::Memory(files) => files.iter().find(|file| file.0 == path).map(|file| file.1.into()),
            Self::Folder(root) => tokio::fs::read(root.join(path)).await.ok().map(Cow::Owned),
        }
    }
}

/// Such a name can neither leave its folder nor name a hidden file.
fn is_plain_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphanumeric())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}
