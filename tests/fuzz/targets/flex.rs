#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| grammar_fuzz::lexer(text));
