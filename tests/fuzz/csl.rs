#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| polybib_fuzz::csl(bytes));
