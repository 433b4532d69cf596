use text_size::{TextRange, TextSize};

use crate::lexers::flex::File;
use crate::lexers::{Automaton, Scanner, Yield, read_section};

fn read(text: &str) -> File {
    read_section(text, TextRange::up_to(TextSize::of(text)))
}

/// Each token with its text, and `?` after a guess.
fn scan(lexer: &str, input: &str) -> String {
    let file = read(lexer);
    assert_eq!(file.problems, []);
    let automaton = Automaton::new(&file.lexer.patterns(), &|| {}).unwrap();
    let mut scanner = Scanner::new(&file.lexer, &automaton, input.as_bytes(), &|_| true, &|| {});
    let mut words = Vec::new();
    for lexeme in scanner.by_ref() {
        let name = match lexeme.value {
            Yield::Name(name) => file.lexer.actions.name(name).to_owned(),
            other => format!("{other:?}"),
        };
        let text = &input[lexeme.start as usize..lexeme.end as usize];
        words.push(format!("{name}({text}){}", if lexeme.guessed { "?" } else { "" }));
    }
    words.extend(scanner.halt.map(|(halt, at)| format!("{halt:?}@{at}")));
    words.join(" ")
}

fn hidden(lexer: &str) -> Vec<&str> {
    let lexer_of = read(lexer).lexer;
    let patterns = lexer_of.patterns();
    let reach = Automaton::new(&patterns, &|| {}).unwrap().reach(&patterns, &|| {});
    let rules = lexer_of.rules.iter().zip(reach);
    rules.filter(|it| it.1.examples.is_empty()).map(|it| &lexer[it.0.range]).collect()
}

#[test]
fn the_first_rule_wins_but_a_word_must_end() {
    let rules = "%%\n\\s+ /* skip */\n\"<\" return '<'\n\"<=\" return 'LE'\n\"if\" return 'IF'\n\
        [a-z]+ return \"ID\";\n<<EOF>> return 'EOF'\n";
    assert_eq!(scan(rules, "if iffy <"), "IF(if) ID(iffy) <(<) EOF()");
    assert_eq!(scan(rules, "<="), "<(<) Unmatched@1");
    assert_eq!(scan(&format!("%options flex\n{rules}"), "<= if"), "LE(<=) IF(if) EOF()");
}

#[test]
fn patterns_match_as_in_javascript() {
    let lexer = "D [0-9]\n%options case-insensitive\n%%\n\"/*\"(.|\\n)*?\"*/\" return 'C'\n\
        {D}+/\"..\" return 'FROM'\n{D}+(\".\"{D}*)? return 'N'\n[a-zñ]+ return 'W'\n. return yytext\n";
    assert_eq!(scan(lexer, "/**/1../*\n*/"), "C(/**/) FROM(1) Text(.) Text(.) C(/*\n*/)");
    assert_eq!(scan(lexer, "AÑo€2."), "W(AÑo) Text(€) N(2.)");
}

#[test]
fn actions_are_followed_or_marked_as_guesses() {
    let lexer = r#"%x text
%%
\" %{ this.begin("text") // no semicolon
      yy.seen = yytext.replace(/'/g, "") %}
<text>\" this.popState(); return 'CLOSE'
<text>[^"]+ { [1].map(function (it) { return it }); if (!yy.ok) throw "bad"; return `TEXT` }
[a-z]+ return yytext === 'do' ? 'DO' : 'ID';
[0-9] if (yy.on) return 'ON'; else return 'OFF';
"+" { yy.move(this); return '+' }
" " return;
"#;
    assert_eq!(scan(lexer, "\"a b\" do x1+"), "TEXT(a b) CLOSE(\") DO(do) ID(x) ON(1)? +(+)?");
}

#[test]
fn a_rule_is_hidden_by_one_that_matches_its_start() {
    let lexer = "%%\n\"<\" a\n\"<=\" b\n\"if\" c\n[a-z]+ d\n\"do\" e\n[0-9]/x f\n[0-9]+ g\n$ h\n";
    assert_eq!(hidden(lexer), ["\"<=\"", "\"do\""]);
    let longest =
        "%options flex\n%%\n\"<\" a\n\"<=\" b\n[a-z]+ d\n\"do\" e\n\"1\"|\"12\" f\n\"12\" g\n";
    assert_eq!(hidden(longest), ["\"do\""]);
}

#[test]
fn a_slip_is_named() {
    for (lexer, place, words) in [
        ("%%\n\"a\" |\n\"b\" x\n", "|", "no `|` action"),
        ("%%\n  // first\n\"b\" x\n", "// first", "first column"),
        ("%%\n<no>a x\n", "no", "start condition"),
        ("%%\n{DIGIT}+ x\n", "DIGIT", "no pattern is named"),
        ("%%\na-b x\n", "-", "leaves this character out"),
        ("%%\n[z-a] x\n", "[z-a]", "out of order"),
        ("%%\n(a)\\1 x\n", "(a)\\1", "not analysed"),
        ("A {A}{A}\n%%\n{A} x\n", "{A}", "not analysed"),
    ] {
        let problems = read(lexer).problems;
        assert!(
            matches!(&problems[..], [it] if &lexer[it.range] == place && it.message.contains(words)),
            "{lexer}: {problems:?}"
        );
    }
}

#[test]
fn nested_repetitions_take_no_exponential_time() {
    assert_eq!(scan("%%\n(a*)*\"!\" return 'A'\n", &"a".repeat(500)), "Unmatched@0");
}

#[test]
fn patterns_without_a_small_automaton_still_scan() {
    let lexer = "%%\n[ab]*a[ab]{14}c return 'A'\n[a-z]+ return 'W'\n\"do\" return 'DO'\n";
    assert_eq!((scan(lexer, "ab"), hidden(lexer)), ("W(ab)".to_owned(), Vec::new()));
    assert_eq!(hidden("%%\n[a-z] a\n[a-zé] b\n\"é\" c\n[a-f] d\n"), ["[a-f]"]);
}

#[test]
fn an_empty_match_points_to_the_fork_only_where_scanning_starts() {
    assert!(read("%%\n; a\n\"b\" c\n").damaged);
    assert!(!read("%x title\n%%\n\"a\" b\n<title>(?!\\n|;)*[^\\n]* c\n").damaged);
}

#[test]
fn start_conditions_have_a_limit() {
    let names: Vec<_> = (0..300).map(|it| format!("c{it}")).collect();
    let problems = read(&format!("%s {}\n%%\na b\n", names.join(" "))).problems;
    assert!(matches!(&problems[..], [it] if it.message.contains("too many start conditions")));
}
