#![no_main]

use holdfast_properties::{fuzz, prepare};

libfuzzer_sys::fuzz_target!(init: prepare(), |input: &[u8]| fuzz(input));
