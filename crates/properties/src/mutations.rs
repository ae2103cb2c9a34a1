//! Inputs that are a few edits away from valid ones. Noise would fail a parser's first check.

use std::{env, fmt};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};

const CASES: u32 = 750;

/// Separators, numbers at their types' limits, and characters whose size changes with their case or form.
const AWKWARD: [&str; 24] = [
    " ",
    "\n",
    "\r",
    "\0",
    ":",
    ".",
    ",",
    "-",
    "+",
    "\"",
    "[]",
    "0",
    "0x",
    "e9",
    "255",
    "4294967296",
    "18446744073709551615",
    "\u{feff}",
    "\u{200b}",
    "\u{301}",
    "İ",
    "ß",
    "\u{212a}",
    "\u{fdfa}",
];

#[derive(Debug, Clone)]
enum Edit {
    Set(u8),
    Add(i8),
    Insert(String),
    Remove(usize),
    Repeat(usize),
    Cut,
    /// The rest comes from another seed, from this place on.
    Splice(Index, Index),
}

impl Edit {
    fn any() -> impl Strategy<Value = Self> {
        let size = || prop_oneof![1..4_usize, 1..100_usize];
        prop_oneof![
            4 => prop_oneof![any::<u8>(), 0..10_u8, b'0'..=b'9', b'a'..=b'f'].prop_map(Self::Set),
            4 => select(&[-1, 1, 32]).prop_map(Self::Add),
            2 => select(&AWKWARD).prop_map(|text| Self::Insert(text.into())),
            1 => any::<char>().prop_map(|character| Self::Insert(character.into())),
            2 => size().prop_map(Self::Remove),
            2 => size().prop_map(Self::Repeat),
            1 => Just(Self::Cut),
            1 => any::<(Index, Index)>().prop_map(|(seed, from)| Self::Splice(seed, from)),
        ]
    }

    fn apply(&self, input: &[u8], at: Index, seeds: &[Vec<u8>]) -> Vec<u8> {
        let (head, tail) = input.split_at(at.index(input.len() + 1));
        let past = |size: usize| tail.get(size..).unwrap_or_default();
        match self {
            Self::Set(byte) => [head, &[*byte], past(1)].concat(),
            Self::Add(step) => {
                [head, &[tail.first().unwrap_or(&0).wrapping_add_signed(*step)], past(1)].concat()
            }
            Self::Insert(text) => [head, text.as_bytes(), tail].concat(),
            Self::Remove(size) => [head, past(*size)].concat(),
            Self::Repeat(size) => [head, &tail[..tail.len().min(*size)], tail].concat(),
            Self::Cut => head.into(),
            Self::Splice(seed, from) => {
                let other = seed.get(seeds);
                [head, &other[from.index(other.len() + 1)..]].concat()
            }
        }
    }
}

struct Input(Vec<u8>);

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "b\"{}\"", self.0.escape_ascii())
    }
}

fn inputs(seeds: &[Vec<u8>]) -> impl Strategy<Value = Input> {
    (any::<Index>(), vec((Edit::any(), any::<Index>()), 1..=3)).prop_map(|(seed, edits)| {
        Input(edits.iter().fold(seed.get(seeds).clone(), |input, (edit, at)| edit.apply(&input, *at, seeds)))
    })
}

/// Every run has the same inputs, unless `PROPTEST_RNG_SEED` or `PROPTEST_CASES` is set.
fn runner(cases: u32) -> TestRunner {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    TestRunner::new(config)
}

/// Checks that `property` takes each seed, and holds for mutations of them.
pub fn holds(seeds: &[Vec<u8>], property: impl Fn(&[u8]) -> Option<()>) {
    for seed in seeds {
        assert!(property(seed).is_some(), "a seed is refused: {:?}", Input(seed.clone()));
    }
    let outcome = runner(CASES).run(&inputs(seeds), |input| {
        property(&input.0);
        Ok(())
    });
    assert_eq!(outcome.map_err(|failure| failure.to_string()), Ok(()));
}

pub fn holds_for_text(seeds: &[impl AsRef<str>], property: impl Fn(&str) -> Option<()>) {
    let seeds: Vec<Vec<u8>> = seeds.iter().map(|seed| seed.as_ref().into()).collect();
    holds(&seeds, |input| property(&String::from_utf8_lossy(input)));
}

/// The inputs alone, for a property that awaits.
pub fn mutations(seeds: &[Vec<u8>], cases: u32) -> Vec<Vec<u8>> {
    let (mut runner, inputs) = (runner(cases), inputs(seeds));
    (0..runner.config().cases).map(|_| inputs.new_tree(&mut runner).unwrap().current().0).collect()
}
