use std::ops::RangeInclusive;

use holdfast_protocol::input;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_security::{GeneralSecurityProfile, skeleton};

const LENGTH: RangeInclusive<usize> = 3..=32;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum UsernameError {
    #[error("A username has {} to {} characters.", LENGTH.start(), LENGTH.end())]
    Length,
    #[error("A username has only letters, digits, dots, hyphens and underscores, and {0:?} is not allowed.")]
    Character(char),
    #[error("A username starts with a letter or a digit.")]
    Start,
}

/// A name as its user wrote it, trimmed and in NFKC.
#[derive(Debug)]
pub(crate) struct Username(String);

impl Username {
    pub fn parse(text: &str) -> Result<Self, UsernameError> {
        let name: String = input::trim(text).nfkc().take(LENGTH.end() + 1).collect();
        if !LENGTH.contains(&name.chars().count()) {
            return Err(UsernameError::Length);
        }
        if let Some(character) = name.chars().find(|&character| !is_allowed(character)) {
            return Err(UsernameError::Character(character));
        }
        if !name.starts_with(|first: char| first.is_alphanumeric() && !is_combining_mark(first)) {
            return Err(UsernameError::Start);
        }
        Ok(Self(name))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Equal for names that differ by case, or look alike in lower case (UTS #39).
    pub fn folded(&self) -> String {
        fold(&self.0)
    }

    /// Equal for names that look alike as written. Folding first would lose that `I` looks like `l`.
    pub fn shape(&self) -> String {
        fold(&skeleton(&self.0).collect::<String>())
    }
}

fn is_allowed(character: char) -> bool {
    let writes_words = character.is_alphanumeric() || is_combining_mark(character);
    matches!(character, '.' | '-' | '_') || (writes_words && character.identifier_allowed())
}

/// Goes through upper case, so that `ß` meets `ss` and `ς` meets `σ`.
fn fold(name: &str) -> String {
    let lower: String = name.to_uppercase().chars().flat_map(char::to_lowercase).collect();
    skeleton(&lower).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn collide(first: &str, second: &str) -> bool {
        let (first, second) = (Username::parse(first).unwrap(), Username::parse(second).unwrap());
        first.folded() == second.folded() || first.shape() == second.shape()
    }

    #[test]
    fn names_that_differ_by_case_or_look_alike_letters_collide() {
        for (first, second) in [
            ("alice", "ALICE"),
            ("alice", "\u{430}lice"),
            ("alice", "AIice"),
            ("alice", "a1ice"),
            ("alice", "ａｌｉｃｅ"),
            ("oscar", "0scar"),
            ("Bob", "\u{412}ob"),
            ("modern", "modem"),
            ("zo\u{eb}", "zoe\u{308}"),
            ("strasse", "Straße"),
        ] {
            assert!(collide(first, second), "{first} and {second}");
        }
    }

    #[test]
    fn names_that_look_different_do_not_collide() {
        for (first, second) in [("ali", "all"), ("zoe", "zoë"), ("a.b", "a_b"), ("山田太郎", "लक्ष्मी")]
        {
            assert!(!collide(first, second), "{first} and {second}");
        }
    }

    #[test]
    fn a_name_is_trimmed_and_keeps_its_case() {
        assert_eq!(Username::parse("\u{feff} Alice\r\n").unwrap().as_str(), "Alice");
    }

    #[test]
    fn names_outside_the_limits_are_refused() {
        assert!(Username::parse(&"a".repeat(32)).is_ok());
        for (name, error) in [
            (" ab ", UsernameError::Length),
            (&"a".repeat(33), UsernameError::Length),
            ("al ice", UsernameError::Character(' ')),
            ("<b>al", UsernameError::Character('<')),
            ("al\u{200b}ice", UsernameError::Character('\u{200b}')),
            ("al\u{202e}ice", UsernameError::Character('\u{202e}')),
            ("al\u{fe0f}ice", UsernameError::Character('\u{fe0f}')),
            ("-alice", UsernameError::Start),
        ] {
            assert_eq!(Username::parse(name).unwrap_err(), error, "{name}");
        }
    }

    #[test]
    fn any_name_that_is_taken_reads_back_and_collides_with_itself_in_either_case() {
        let seeds = [" Alice_9", "Straße", "zoe\u{308}", "ａｌｉｃｅ", "Οδυσσεύς", "İpek", "लक्ष्मी"];
        holdfast_properties::holds_for_text(&seeds, |text| {
            let Username(name) = Username::parse(text).ok()?;
            assert_eq!(Username::parse(&name).unwrap().as_str(), name);
            for other in [name.to_uppercase(), name.to_lowercase()] {
                assert!(Username::parse(&other).is_err() || collide(&name, &other), "{other}");
            }
            Some(())
        });
    }
}
