#![no_main]

use grammar_syntax::Dialect;

libfuzzer_sys::fuzz_target!(|text: &str| grammar_fuzz::read(
    text,
    &[Dialect::Textbook, Dialect::Ebnf]
));
