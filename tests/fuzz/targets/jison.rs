#![no_main]

use grammar_syntax::Dialect;

libfuzzer_sys::fuzz_target!(|text: &str| {
    grammar_fuzz::read(text, &[Dialect::Jison]);
    grammar_fuzz::lexer_section(text);
});
