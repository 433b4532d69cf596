use super::{Automaton, Halt, Returned, Scanner, Yield, flex};

/// The tokens by name, with `?` after a guess.
fn scan(lexer: &str, input: &str) -> String {
    let file = flex::read(lexer);
    assert_eq!(file.problems, []);
    let automaton = Automaton::new(&file.lexer.patterns(), &|| {}).unwrap();
    let is_token = |name| {
        file.lexer.actions.name(name).bytes().all(|it| it.is_ascii_uppercase() || it == b'_')
    };
    let mut scanner = Scanner::new(&file.lexer, &automaton, input.as_bytes(), &is_token, &|| {});
    let mut words = Vec::new();
    for lexeme in scanner.by_ref() {
        let word = match lexeme.value {
            Yield::Name(name) => file.lexer.actions.name(name).to_owned(),
            Yield::Number(number @ 1..256) => char::from(number as u8).to_string(),
            other => format!("{other:?}"),
        };
        words.push(word + if lexeme.guessed { "?" } else { "" });
    }
    words.extend(scanner.halt.map(|(halt, at): (Halt, _)| format!("{halt:?}@{at}")));
    words.join(" ")
}

#[test]
fn the_longest_match_wins_and_then_the_first_rule() {
    let lexer = "%%\nif return IF;\n[a-z]+ return(ID);\n\" \"\n. return *yytext;\n";
    assert_eq!(scan(lexer, "if iffy+i"), "IF ID + ID");
}

#[test]
fn anchors_and_trailing_context() {
    let lexer =
        "%%\n^a return FIRST;\na$ return LAST;\na+/b+c return HEAD;\na |\nb return X;\n.|\\n ;\n";
    assert_eq!(scan(lexer, "aaa\na aabbc"), "FIRST X LAST FIRST HEAD X X");
}

#[test]
fn macros_and_helpers_are_followed() {
    let lexer = r#"%{
#define TOKEN(name) { return T_##name; }
static int keyword(const char *text) {
    if (!strcmp(text, "do")) return DO;
    switch (text[0]) { case 'x': case 'y': return VARIABLE; default: break; }
    return yyleng > 3 ? LONG : SHORT;
}
%}
%%
"+" TOKEN(PLUS)
"-" return yy::parser::make_MINUS(loc);
"*" return static_cast<int>(token::TIMES);
[a-z]+ { int kind = keyword(yytext); return (last = kind); }
" "
"#;
    assert_eq!(scan(lexer, "+-* do x long it"), "T_PLUS MINUS TIMES DO VARIABLE LONG SHORT");
}

#[test]
fn comments_by_counter_by_stack_and_by_loop() {
    let lexer = r#"%x NEST STACK
 static int depth;
%%
"(*" { depth = 1; BEGIN NEST; }
<NEST>{
  "(*" depth++;
  "*)" if (--depth == 0) BEGIN(INITIAL);
}
<INITIAL,STACK>"{" yy_push_state(STACK);
<STACK>"}" yy_pop_state();
<NEST,STACK>. ;
"/*" { int c; again: while ((c = input()) != '*' && c != EOF) ;
       if ((c = input()) != '/') { unput(c); goto again; } }
a return A;
"#;
    assert_eq!(scan(lexer, "a(*(*a*)a*)a{{a}a}a/* a **/a"), "A A A A");
    assert_eq!(scan(lexer, "a/* a"), "A Aborted(6)@1");
}

#[test]
fn text_is_given_back_kept_or_rejected() {
    let lexer = "%%\nab { yyless(1); return A; }\nb return B;\nc yymore();\nd return yytext[0];\nee REJECT;\ne return E;\n";
    assert_eq!(scan(lexer, "abcdee"), "A B c E E");
    assert_eq!(scan("%%\na yyless(0);\n", "a"), "Stuck@0");
    assert_eq!(scan("%option nodefault\n%%\na return A;\n", "ab"), "A Unmatched@1");
}

#[test]
fn an_error_check_is_passed_and_other_unknowns_are_guesses() {
    let lexer = r#"%%
1 { if (too_big(yytext)) { yyerror("big"); return BAD; } if (verbose) puts("1"); return NUMBER; }
t { if (is_type(yytext)) return TYPE; return ID; }
k return lookup(yytext);
r RETURN(WORD);
"#;
    assert_eq!(scan(lexer, "1tkr"), "NUMBER TYPE? Unknown? WORD?");
    let lexer = flex::read(lexer).lexer;
    let is_open = |rule| lexer.effects(rule).returns.contains(&Returned::Unknown);
    assert_eq!([0, 1, 2, 3].map(is_open), [false, false, true, true]);
}

#[test]
fn a_hidden_rule_knows_what_hides_it() {
    let lexer = flex::read("%%\n[a-z]+ ;\nif ;\n[+a] ;\n").lexer;
    let automaton = Automaton::new(&lexer.patterns(), &|| {}).unwrap();
    let reach = automaton.reach(&lexer.patterns(), &|| {});
    assert!(reach[1].examples.is_empty());
    assert_eq!(reach[1].hidden_by, [(0, b"if".to_vec())]);
    assert_eq!(reach[2].first_bytes.iter().collect::<Vec<_>>(), b"+");
    assert_eq!(automaton.unmatched(0)[0], b'1');
}

#[test]
fn an_exploding_pattern_is_refused() {
    let lexer = flex::read("%%\nx ;\n[ab]*a[ab]{40} ;\n").lexer;
    assert_eq!(Automaton::new(&lexer.patterns(), &|| {}).unwrap_err().rule, Some(1));
}
