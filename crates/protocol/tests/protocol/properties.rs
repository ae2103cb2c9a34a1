//! The fuzzer's targets, on seeded inputs.

use std::thread;

use holdfast_properties::{TARGETS, holds};

#[test]
fn every_fuzz_targets_property_holds_near_valid_inputs() {
    for target in TARGETS {
        // A panic then names the target.
        let thread = thread::Builder::new().name(target.name.into());
        thread.spawn(|| holds(&(target.seeds)(), target.property)).unwrap().join().unwrap();
    }
}
